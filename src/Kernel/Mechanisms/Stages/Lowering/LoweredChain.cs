using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>The hidden stocks and flows of one chain.</summary>
/// <param name="realised">The stage, with its compartments.</param>
/// <param name="isHeld">Whether the stage stays, as the total that <see cref="ChainStage"/> holds. Otherwise it becomes their
/// sum.</param>
internal sealed class LoweredChain(Realised realised, bool isHeld)
{
    private readonly Stage stage = realised.Stage;
    private readonly Compartments form = (Compartments)realised.Form;

    public bool IsHeld => isHeld;

    public int Count => form.Count;

    /// <summary>Where arrivals go.</summary>
    public string Entrance => isHeld ? stage.Name : this[0];

    public IEnumerable<State> Stocks => Enumerable.Range(0, Count).Select(i =>
        new State(this[i], StateKind.Stock, i > 0 ? 0 : isHeld ? Total : stage.Start) { Place = stage.Place });

    /// <summary>The formula that takes the stage's name, unless that is held or is the name of its only compartment.</summary>
    public Formula? Sum => isHeld || Count == 1 ? null
        : new Formula(stage.Name,
            new Call(Function.Add, [.. Stocks.Select(stock => new Reference(stock.Name))]))
        { Place = stage.Place };

    public Reference Total => new(stage.Name);

    public string this[int compartment] => Count == 1 ? stage.Name : Name(stage.Name, compartment);

    public static string Name(string stage, int compartment) => Hidden.Name($"compartment {compartment + 1} of {stage}");

    /// <summary>
    /// A compartment's share of the members. In an empty chain, what is drawn out can come only from the entrance.
    /// </summary>
    public Expr Share(int compartment) =>
        new Call(Function.If, Total > 0, new Reference(this[compartment]) / Total, compartment == 0 ? 1 : 0);

    public IEnumerable<Flow> Passages(FlowTiming? timing, Func<string, string> entranceOf)
    {
        var law = realised.Stay.Law;
        var mean = new Opaque("mean stay", values =>
            law.Refuse(values) is null && law.Mean(values) is > 0 and var stay ? stay : double.NaN, realised.Stay.Values);
        return form.Passages.Select((passage, turn) =>
        {
            // A member that goes straight back into its own stage stays in the total, and starts again at the first compartment.
            var next = passage.To ?? (stage.Target == stage.Name ? 0 : null);
            var target = next is { } to ? this[to] : stage.Target is { } other ? entranceOf(other) : null;
            string[] sources = isHeld && next is null ? [this[passage.From], stage.Name] : [this[passage.From]];
            return new Flow(
                Hidden.Name($"passage {turn + 1} of the stay in {stage.Name}"),
                [.. sources.Select(source => new Term(source, 1))],
                target is null ? [] : [new Term(target, 1)],
                passage.Rate / mean * new Reference(this[passage.From]))
            { Timing = timing, Place = stage.Place };
        });
    }
}
