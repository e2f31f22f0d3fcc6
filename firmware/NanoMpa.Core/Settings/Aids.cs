using System;

namespace NanoMpa.Core
{
    /// <summary>The parts that can be added to a profile, each on its own. The numbers are those on the wire.</summary>
    [Flags]
    internal enum Aids
    {
        None = 0,

        /// <summary>A margin on the target, which follows the call's outage.</summary>
        OuterLoop = 1,

        /// <summary>The power is set for the gain that the next round will have.</summary>
        Predictor = 2,

        /// <summary>Deep fades are filled only in part.</summary>
        FadeLimit = 4,

        /// <summary>A call that plainly fits skips the slow ramp.</summary>
        FastAdmission = 8,

        /// <summary>The handoff rule suits the channel: it takes every saving on a still one, and rides out fades.</summary>
        AdaptiveHandoff = 16,

        /// <summary>A base broadcasts where its cell will settle.</summary>
        LookAhead = 32,

        /// <summary>A base tells each of its handsets the level that it received.</summary>
        Feedback = 64,

        /// <summary>Those that need a base's help.</summary>
        AtBase = FastAdmission | LookAhead | Feedback,
        All = OuterLoop | Predictor | FadeLimit | AdaptiveHandoff | AtBase,
    }
}
