using System;

namespace NanoMpa.Core
{
    /// <summary>The levels that a transmitter can take: its highest, and equal steps down from there.</summary>
    public sealed class PowerRange
    {
        internal int Bottom;
        internal int Top;
        internal int Step;

        /// <summary>Describes a power stage.</summary>
        /// <param name="minMdbm">No level lies under this.</param>
        /// <param name="maxMdbm">The highest level.</param>
        /// <param name="stepMdb">The distance between levels, 1 or more.</param>
        public PowerRange(int minMdbm, int maxMdbm, int stepMdb)
        {
            if (minMdbm < -Level.Max || minMdbm > maxMdbm || maxMdbm > Level.Max || stepMdb < 1 || stepMdb > Level.Max)
            {
                throw new ArgumentException("A power range needs min <= max, both within Level.Max, and a step of 1 or more.");
            }

            Top = maxMdbm;
            Step = stepMdb;
            Bottom = AtOrAbove(minMdbm);
        }

        /// <summary>The lowest level.</summary>
        public int MinMdbm => Bottom;

        /// <summary>The highest level.</summary>
        public int MaxMdbm => Top;

        /// <summary>The distance between levels.</summary>
        public int StepMdb => Step;

        /// <summary>The level to use for a wanted power. It rounds up, since a level too low misses the target.</summary>
        internal int Fit(int wantedMdbm)
        {
            int top = Top;
            return wantedMdbm >= top ? top : wantedMdbm <= Bottom ? Bottom : wantedMdbm + ((top - wantedMdbm) % Step);
        }

        /// <summary>
        /// Becomes those levels of a wider range that meet the limits. The ceiling always wins: if it lies under
        /// every level, the only one left is <see cref="Level.Off"/>.
        /// </summary>
        internal void Narrow(PowerRange wider, int minMdbm, int maxMdbm, int stepMdb)
        {
            int top = wider.Fit(maxMdbm);
            top -= top > maxMdbm ? wider.Step : 0;
            Top = top < wider.Bottom ? Level.Off : top;
            Step = stepMdb <= wider.Step ? wider.Step : (stepMdb + wider.Step - 1) / wider.Step * wider.Step;
            Bottom = AtOrAbove(minMdbm > wider.Bottom ? minMdbm : wider.Bottom);
        }

        /// <summary>A new range with those of these levels that meet the limits.</summary>
        internal PowerRange Within(int minMdbm, int maxMdbm, int stepMdb)
        {
            var narrower = new PowerRange(0, 0, 1);
            narrower.Narrow(this, minMdbm, maxMdbm, stepMdb);
            return narrower;
        }

        private int AtOrAbove(int levelMdbm) => levelMdbm >= Top ? Top : levelMdbm + ((Top - levelMdbm) % Step);
    }
}
