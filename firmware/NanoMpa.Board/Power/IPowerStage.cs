using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>What sets the transmitter's power.</summary>
    internal interface IPowerStage
    {
        /// <summary>The levels that it can take.</summary>
        PowerRange Range { get; }

        /// <summary>Transmits at a level of <see cref="Range"/>, or stops at <see cref="Level.Off"/>.</summary>
        /// <returns>The power that is really on air.</returns>
        int Apply(int powerMdbm);
    }
}
