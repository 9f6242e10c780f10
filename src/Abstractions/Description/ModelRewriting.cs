namespace PoissonPlatform;

/// <summary>Visits or replaces every expression of a model.</summary>
public static class ModelRewriting
{
    /// <summary>
    /// Each whole expression, with the declaration, event or horizon that holds it (the model, for its stop condition).
    /// </summary>
    public static IReadOnlyList<(Expr Expr, object Owner)> Expressions(this Model model)
    {
        var found = new List<(Expr, object)>();
        Visit(model, (expr, owner) => found.Add((expr, owner)));
        return found;
    }

    /// <summary>Whether any part of any of its expressions passes a test.</summary>
    public static bool Contains(this Model model, Func<Expr, bool> test)
    {
        var found = false;
        Visit(model, (expr, _) => found = found || expr.Contains(test));
        return found;
    }

    /// <summary>A copy in which each whole expression has passed through <paramref name="change"/>, with its owner.</summary>
    public static Model Rewrite(this Model model, Func<Expr, object, Expr> change)
    {
        Expr? Maybe(Expr? expr, object owner) => expr is null ? null : change(expr, owner);
        ImmutableArray<Term> Terms(ImmutableArray<Term> terms, Flow flow) =>
            [.. terms.Select(t => t with { Amount = change(t.Amount, flow) })];

        return model with
        {
            Parameters = [.. model.Parameters.Select(p => p with { Value = change(p.Value, p) })],
            States = [.. model.States.Select(s => s with { Start = change(s.Start, s) })],
            Formulas = [.. model.Formulas.Select(f => f with { Value = change(f.Value, f) })],
            Flows = [.. model.Flows.Select(f => f with
            {
                Sources = Terms(f.Sources, f),
                Targets = Terms(f.Targets, f),
                Rate = change(f.Rate, f),
                Priority = Maybe(f.Priority, f),
                Coupling = f.Coupling is null ? null : f.Coupling with { Correlation = Maybe(f.Coupling.Correlation, f) },
            })],
            Stages = [.. model.Stages.Select(s => s with { Start = change(s.Start, s), Sojourn = change(s.Sojourn, s) })],
            Queues = [.. model.Queues.Select(q => q with
            {
                Servers = change(q.Servers, q),
                Service = change(q.Service, q),
                Capacity = Maybe(q.Capacity, q),
                Patience = Maybe(q.Patience, q),
            })],
            Facilities = [.. model.Facilities.Select(f => f with { Capacity = Maybe(f.Capacity, f) })],
            Noises = [.. model.Noises.Select(n => n with
            {
                Value = change(n.Value, n),
                Interval = change(n.Interval, n),
                Correlation = Maybe(n.Correlation, n),
            })],
            Events = [.. model.Events.Select(e => Rewrite(e, expr => change(expr, e)))],
            Outputs = [.. model.Outputs.Select(o => o with { Value = change(o.Value, o) })],
            Time = new Horizon
            {
                Start = change(model.Time.Start, model.Time),
                End = Maybe(model.Time.End, model.Time),
                Step = Maybe(model.Time.Step, model.Time),
            },
            StopWhen = Maybe(model.StopWhen, model),
        };
    }

    // It meets what Rewrite meets, in the same order, but copies nothing. A test holds the two equal.
    private static void Visit(Model model, Action<Expr, object> visit)
    {
        void Meet(object owner, params ReadOnlySpan<Expr?> parts)
        {
            foreach (var part in parts)
            {
                if (part is not null) visit(part, owner);
            }
        }

        foreach (var p in model.Parameters) Meet(p, p.Value);
        foreach (var s in model.States) Meet(s, s.Start);
        foreach (var f in model.Formulas) Meet(f, f.Value);
        foreach (var f in model.Flows)
        {
            foreach (var term in f.Sources) Meet(f, term.Amount);
            foreach (var term in f.Targets) Meet(f, term.Amount);
            Meet(f, f.Rate, f.Priority, f.Coupling?.Correlation);
        }

        foreach (var s in model.Stages) Meet(s, s.Start, s.Sojourn);
        foreach (var q in model.Queues) Meet(q, q.Servers, q.Service, q.Capacity, q.Patience);
        foreach (var f in model.Facilities) Meet(f, f.Capacity);
        foreach (var n in model.Noises) Meet(n, n.Value, n.Interval, n.Correlation);
        foreach (var e in model.Events)
        {
            var every = e.Trigger as Every;
            Meet(e, (e.Trigger as At)?.Time, every?.Interval, every?.From, (e.Trigger as When)?.Condition);
            foreach (var action in e.Actions) Meet(e, (action as Assignment)?.Value, (action as Move)?.Amount);
            Meet(e, e.Delay, e.Precedence);
        }

        foreach (var o in model.Outputs) Meet(o, o.Value);
        Meet(model.Time, model.Time.Start, model.Time.End, model.Time.Step);
        Meet(model, model.StopWhen);
    }

    private static ModelEvent Rewrite(ModelEvent e, Func<Expr, Expr> change) => e with
    {
        Trigger = e.Trigger switch
        {
            At at => new At(change(at.Time)),
            Every every => new Every(change(every.Interval), every.From is null ? null : change(every.From)),
            _ => (When)e.Trigger with { Condition = change(((When)e.Trigger).Condition) },
        },
        Actions = [.. e.Actions.Select(EventAction (action) => action is Assignment set
            ? set with { Value = change(set.Value) }
            : (Move)action with { Amount = change(((Move)action).Amount) })],
        Delay = e.Delay is null ? null : change(e.Delay),
        Precedence = e.Precedence is null ? null : change(e.Precedence),
    };
}
