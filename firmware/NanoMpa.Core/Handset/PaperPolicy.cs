namespace NanoMpa.Core
{
    /// <summary>Minimum Power Assignment as published: the cheapest base, at just the power that it needs.</summary>
    internal sealed class PaperPolicy : Policy
    {
        public override void Update(Call call, Pilots pilots)
        {
            if (pilots.Count == 0)
            {
                call.TurnOff(CallEvent.NoBaseHeard);
                return;
            }

            Pilot serving = call.MoveToward(call.Law.Cheapest(pilots, call.Report.BaseId), pilots);
            int needMdbm = call.Law.NeedMdbm(serving);
            if (call.Does.KeepsMargin)
            {
                call.Path.Note(serving.BaseId, serving.GainMdb, call.Report.PowerMdbm);
                call.OuterLoop.Update(call, serving);
            }

            call.Serve(needMdbm, needMdbm + call.OuterLoop.MarginMdb);
        }
    }
}
