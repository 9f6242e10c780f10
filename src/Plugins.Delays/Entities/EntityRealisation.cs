namespace PoissonPlatform.Plugins.Delays;

/// <summary>The realisation <c>entities</c>.</summary>
public sealed class EntityRealisation : IDelayRealisation
{
    /// <inheritdoc/>
    public string Name => "entities";

    /// <inheritdoc/>
    public string Description => "Each member of a stage has its own exit time.";

    /// <inheritdoc/>
    public DelayForm Realise(Sojourn sojourn) =>
        new Timetable(block => [.. Enumerable.Range(0, block.Lanes).Select(_ => new EntityDelay(sojourn.Law))]);
}

internal sealed class EntityDelay(Law law) : Delay
{
    private readonly ExitTimes exits = new();

    public override double NextExit => exits.Earliest;

    public override void Clear() => exits.Clear();

    public override void Admit(Arrivals arrivals, ReadOnlySpan<double> values, RandomStream stream)
    {
        exits.Reserve(arrivals.Count);
        for (var i = 0; i < arrivals.Count; i++) exits.Add(arrivals.Time + Checked(law.Draw(values, stream)));
    }

    public override double Release(double time) => exits.RemoveUpTo(time);

    public override void Withdraw(double count, RandomStream stream) => exits.RemoveAtRandom(count, stream);

    public override double[] Save() => exits.Times.ToArray();

    public override void Restore(ReadOnlySpan<double> saved) => exits.Restore(saved);
}
