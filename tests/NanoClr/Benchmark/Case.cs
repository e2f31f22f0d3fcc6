using NanoMpa.Core;

namespace NanoMpa.Benchmarks
{
    /// <summary>A workload and what a round of it may cost, in instructions, as a multiple of the bare equation's.</summary>
    internal sealed class Case
    {
        public readonly string Name;
        public readonly Workload Workload;

        /// <summary>The figure that the benchmark holds it to. Lower it when a change makes the round cheaper.</summary>
        public readonly double Recorded;

        /// <summary>What we aim at, or 0. Missing it fails nothing.</summary>
        public readonly int Goal;

        private Case(string name, Workload workload, double recorded, int goal = 0)
        {
            Name = name;
            Workload = workload;
            Recorded = recorded;
            Goal = goal;
        }

        /// <summary>The first is the baseline.</summary>
        public static Case[] All() => new Case[]
        {
            new("bare double loop", new BareLoop(), recorded: 1),
            new("paper round", new WholeRound(Profile.Paper, 1), recorded: 11.30, goal: 12),
            new("paper, mixed ages", new WholeRound(Profile.Paper, 6), recorded: 15.62),
            new("field round", new WholeRound(Profile.Field, 1), recorded: 24.82, goal: 40),
            new("field, in fading", new WholeRound(Profile.Field, 1, fades: true), recorded: 27.41, goal: 40),
            new("a3 round", new WholeRound(Profile.A3, 1), recorded: 20.64),
            new("field, run loop", new LoopRound(isKeyed: false), recorded: 28.81),
            new("the same, keyed", new LoopRound(isKeyed: true), recorded: 52.61),
            new("a base's keyed slot", new KeyedSlot(), recorded: 30.71, goal: 60),
        };
    }
}
