namespace NanoMpa.Core
{
    /// <summary>Minimum Power Assignment as published: the cheapest base, at just the power that it needs.</summary>
    internal sealed class PaperPolicy : Policy
    {
        public override void Update(Call call, Pilots pilots)
        {
            int cheapest = call.Law.Cheapest(pilots, call.Report.BaseId);
            if (cheapest < 0)
            {
                call.Silence(HandsetState.Unreachable);
                return;
            }

            int needMdbm = call.Law.NeedMdbm(pilots, call.Steer(pilots, cheapest));
            call.Serve(needMdbm, needMdbm);
        }
    }
}
