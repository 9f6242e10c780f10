namespace PoissonPlatform.Examples;

public sealed class SortedListDelay : IDelayRealisation
{
    public string Name => "sorted";

    public string Description => "Each member's exit time, in a sorted list.";

    public DelayForm Realise(Sojourn sojourn) =>
        new Timetable(block => [.. Enumerable.Range(0, block.Lanes).Select(_ => new Exits(sojourn.Law))]);

    private sealed class Exits(Law law) : Delay
    {
        private List<double> latestFirst = [];

        public override double NextExit => latestFirst is [.., var next] ? next : double.PositiveInfinity;

        public override void Clear() => latestFirst.Clear();

        public override void Admit(Arrivals arrivals, ReadOnlySpan<double> values, RandomStream stream)
        {
            for (var i = 0; i < arrivals.Count; i++) latestFirst.Add(arrivals.Time + Checked(law.Draw(values, stream)));
            latestFirst.Sort((a, b) => b.CompareTo(a));
        }

        public override double Release(double time)
        {
            var before = latestFirst.Count;
            while (latestFirst.Count > 0 && NextExit <= time) latestFirst.RemoveAt(latestFirst.Count - 1);
            return before - latestFirst.Count;
        }

        public override void Withdraw(double count, RandomStream stream)
        {
            for (var i = 0; i < count; i++) latestFirst.RemoveAt((int)(stream.Uniform() * latestFirst.Count));
        }

        public override double[] Save() => [.. latestFirst];

        public override void Restore(ReadOnlySpan<double> saved) => latestFirst = [.. saved];
    }
}
