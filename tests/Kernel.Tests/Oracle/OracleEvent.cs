namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>An <c>at</c>, <c>every</c> or <c>when</c> event, with no option but <c>after</c>.</summary>
internal sealed class OracleEvent
{
    private readonly List<double> pending = [];
    private readonly (EventAction Action, Func<double> Value)[] actions;
    private readonly Func<double>? condition, interval;
    private readonly Func<double> delay;
    private readonly Func<string?, Holder> find;
    private readonly OdeSystem ode;
    private bool wasTrue;

    public OracleEvent(ModelEvent declared, Evaluator evaluator, OdeSystem ode, Func<string?, Holder> find)
    {
        (this.ode, this.find, delay) = (ode, find, evaluator.Reader(declared.Delay ?? 0));
        actions = [.. declared.Actions.Select(a => (a, evaluator.Reader(a is Move move ? move.Amount : ((Assignment)a).Value)))];
        switch (declared.Trigger)
        {
            case At at:
                pending.Add(evaluator.Reader(at.Time)());
                break;
            case Every every:
                interval = evaluator.Reader(every.Interval);
                pending.Add(evaluator.Reader(every.From ?? ode.Time + interval())());
                break;
            case When trigger:
                condition = evaluator.Reader(trigger.Condition);
                wasTrue = condition() != 0;
                break;
        }
    }

    public double Due => pending.Count > 0 ? pending[0] : double.PositiveInfinity;

    public bool HasTurnedTrue => !wasTrue && condition is not null && condition() != 0;

    public void ReadCondition()
    {
        if (HasTurnedTrue) pending.Add(ode.Time + delay());
        pending.Sort();
        wasTrue = condition is not null && condition() != 0;
    }

    public void Fire()
    {
        if (interval is not null) pending.Add(Due + interval());
        pending.RemoveAt(0);

        // All values are read before any action changes one.
        foreach (var (action, value) in actions.Select(each => (each.Action, each.Value())).ToArray())
        {
            if (action is Move move)
            {
                var from = find(move.From);
                var amount = from.IsLevel ? value : Math.Min(value, from.Content.Value);
                from.Take(amount);
                find(move.To).Give(amount);
            }
            else
            {
                find(((Assignment)action).Target).Content.Value = value;
            }
        }
    }
}
