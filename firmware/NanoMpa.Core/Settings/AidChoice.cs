namespace NanoMpa.Core
{
    /// <summary>What a user said of an aid that has a setting of its own.</summary>
    internal enum Wish
    {
        None,
        On,
        Off,
    }

    /// <summary>Decides which aids apply, for a controller, a board and a run alike.</summary>
    internal static class AidChoice
    {
        private const Aids UnderHost =
            Aids.OuterLoop | Aids.Predictor | Aids.FadeLimit | Aids.FastAdmission | Aids.AdaptiveHandoff | Aids.Feedback;

        // docs/concepts/random-access.md tells why the others are left out.
        private const Aids NoHost = Aids.FastAdmission | Aids.AdaptiveHandoff | Aids.LookAhead;
        private const Aids PaperCanUse = Aids.OuterLoop | Aids.LookAhead;
        private const Aids A3CanUse = PaperCanUse | Aids.Predictor | Aids.FadeLimit | Aids.Feedback;

        public static Aids Usual(Profile profile, bool hasHost) =>
            profile != Profile.Field ? Aids.None : hasHost ? UnderHost : NoHost;

        /// <summary>A set of aids with the user's wishes in force, as far as the profile can use them.</summary>
        public static Aids Apply(Profile profile, Aids aids, Wish outerLoop, Wish lookAhead) =>
            Switch(Switch(aids, Aids.OuterLoop, outerLoop), Aids.LookAhead, lookAhead)
            & (profile == Profile.Paper ? PaperCanUse : profile == Profile.A3 ? A3CanUse : Aids.All);

        private static Aids Switch(Aids aids, Aids aid, Wish wish) =>
            wish == Wish.None ? aids : wish == Wish.On ? aids | aid : aids & ~aid;
    }
}
