using static PoissonPlatform.Plugins.Importers.Infix.Builtins;

namespace PoissonPlatform.Plugins.Importers.StockAndFlow;

/// <summary>
/// Turns a sketch's flows into the kernel's, so that they do the tool's own arithmetic with no random method, and are
/// the proper stochastic model with one. Where the author wrote <c>PoFlow</c>, that says which stocks hold entities.
/// </summary>
internal sealed class FlowForms
{
    private const string NotASum = "its PoFlow does not stand in a sum of terms, each a PoFlow times a factor";

    private readonly Sketch sketch;
    private readonly List<Flow> flows = [];
    private readonly Dictionary<Pipe, Mixture?> mixtures;
    private readonly ILookup<Expr, (Pipe Flow, PoissonTerm Term)> uses;
    private readonly HashSet<string> counted;
    private readonly Directions directions;

    public FlowForms(Sketch sketch)
    {
        this.sketch = sketch;
        var drawing = Readers.Of(sketch, node => node is Call { Function: Function.PoissonFlow });
        var terms = new PoissonTerms(sketch, drawing);
        var moving = sketch.Flows.Values.Where(flow => !flow.IsDeterministicOnly && flow.Sources.Count + flow.Targets.Count > 0);
        mixtures = moving.ToDictionary(flow => flow, flow => terms.Of(sketch.Formula(flow.Wanted)!, flow.Place));
        uses = mixtures.SelectMany(pair => (pair.Value?.Terms ?? []).Select(term => (Flow: pair.Key, Term: term)))
            .ToLookup(use => use.Term.Site, (IEqualityComparer<Expr>)ReferenceEqualityComparer.Instance);
        HasPoissonFlows = drawing.Count > 0;
        counted = HasPoissonFlows ? Entities() : [.. sketch.Stocks.Keys];
        directions = new Directions(sketch, counted.Contains);
    }

    public bool HasPoissonFlows { get; }

    public bool IsCounted(string stock) => counted.Contains(stock);

    public ImmutableArray<Flow> Build()
    {
        foreach (var flow in sketch.Flows.Values)
        {
            if (flow.IsDeterministicOnly) Add(flow, "deterministic", Notation.IfRandom(0, new Reference(flow.Moved)));
            else if (mixtures.TryGetValue(flow, out var mixture)) Build(flow, mixture);
        }

        foreach (var site in uses.Where(site => !IsWhole(site.First().Flow))) flows.Add(Events([.. site]));
        return [.. flows];
    }

    private HashSet<string> Entities()
    {
        IEnumerable<string> Ends(Pipe flow) => flow.Sources.Concat(flow.Targets).Select(term => term.State);
        var all = uses.SelectMany(site => site).ToLookup(use => sketch.Constant(use.Term.Factor) % 1 == 0, use => use.Flow);
        return [.. all[true].Concat(mixtures.Keys.Where(flow => mixtures[flow] is null)).SelectMany(Ends)
            .Except(all[false].SelectMany(Ends))];
    }

    // A flow that is one PoFlow, which no other flow reads, is its own random form.
    private bool IsWhole(Pipe flow) =>
        mixtures[flow] is { Rest: null, Terms: [{ Factor: Number { Value: 1 }, Gate: null } term] }
            && uses[term.Site].Count() == 1
        && ReferenceEquals(sketch.Formula(flow.Wanted), term.Site) && directions.Of(term.Site.Arguments[0]).Reverse is null
        && flow.Sources.Concat(flow.Targets).All(end => counted.Contains(end.State));

    private void Build(Pipe flow, Mixture? mixture)
    {
        var (wanted, moved) = (sketch.Formula(flow.Wanted)!, new Reference(flow.Moved));
        var rest = mixture is { Terms: [] } ? Random(flow, wanted) : mixture?.Rest;
        var isRandom = flow.Sources.Concat(flow.Targets).Any(end => counted.Contains(end.State));
        if (mixture is null || (rest is not null && mixture.Terms.Length > 0 && Sketch.Draws(rest)))
            flow.NotRandomBecause ??= NotASum;
        if (mixture is null || IsWhole(flow) || (!isRandom && mixture.Terms.IsEmpty))
        {
            flows.Add(flow.As(flow.Moved, sketch.Formula(flow.Moved)!));
            return;
        }

        var (forward, reverse) = rest is null ? default : isRandom ? directions.Of(rest) : new TwoWay(rest, null);
        var isAsWritten = mixture.Terms.IsEmpty
            && (ReferenceEquals(rest, wanted) || rest is Reference { Name: var own } && own == flow.Wanted);
        if (isAsWritten && ReferenceEquals(forward, rest))
        {
            flows.Add(flow.As(flow.Moved, sketch.Formula(flow.Moved)!));
            return;
        }

        var isPlain = isAsWritten && flow.Moved == flow.Wanted && forward is not null;
        Add(flow, "forward", isPlain ? forward! : Notation.IfRandom(forward ?? 0, moved));
        if (reverse is null) return;
        var back = flow.As(sketch.Names.Like(Sketch.Part(flow.Name, "reverse")), isPlain ? reverse
            : Notation.IfRandom(reverse, 0));
        flows.Add(Bounded(back with { Sources = back.Targets, Targets = back.Sources }));
    }

    // A rate with a draw in it is read by name, so that both directions see the one draw.
    private static Expr Random(Pipe flow, Expr wanted) => Sketch.Draws(wanted) ? new Reference(flow.Wanted)
        : PoissonTerms.Uncapped(wanted, stock => flow.Sources.Exists(source => source.State == stock));

    /// <summary>The events of one <c>PoFlow</c>. Each moves every stock whose flow reads it, as they share its draw.</summary>
    private Flow Events(List<(Pipe Flow, PoissonTerm Term)> site)
    {
        List<Term> sources = [], targets = [];
        foreach (var (flow, term) in site)
        {
            var isBack = sketch.Constant(term.Factor) < 0;
            var amount = isBack ? Operate(Function.Negate, [term.Factor]) : term.Factor;
            if (site.Count > 1 && term.Gate is not null) amount = If(term.Gate, amount, 0);
            (isBack ? targets : sources).AddRange(flow.Sources.Select(end => end with { Amount = amount }));
            (isBack ? sources : targets).AddRange(flow.Targets.Select(end => end with { Amount = amount }));
        }

        var (owner, first) =
            site.MaxBy(use => sketch.Formula(use.Flow.Wanted)!.Contains(node => ReferenceEquals(node, use.Term.Site)));
        var rate = first.Site.Arguments[0];
        if (Sketch.Draws(rate))
            owner.NotRandomBecause ??= "the rate inside its PoFlow is drawn too. Give that draw a variable of its own";
        rate = site.Count == 1 && first.Gate is not null ? If(first.Gate, Max(0, rate), 0) : Max(0, rate);
        var events = owner.As(sketch.Names.Like(Sketch.Part(owner.Name, "events")), Notation.IfRandom(rate, 0));
        return Bounded(events with { Sources = [.. sources], Targets = [.. targets], Timing = FlowTiming.Poisson });
    }

    private void Add(Pipe flow, string part, Expr rate) =>
        flows.Add(Bounded(flow.As(sketch.Names.Like(Sketch.Part(flow.Name, part)), rate)));

    private Flow Bounded(Flow flow) => flow with { Rate = sketch.Budget.Use(flow.Rate, flow.Place!) };
}
