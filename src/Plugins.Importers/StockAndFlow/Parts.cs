namespace PoissonPlatform.Plugins.Importers.StockAndFlow;

/// <summary>A stock of a sketch.</summary>
internal sealed record Reservoir(string Name, Expr Start, Place Place)
{
    public bool IsNonNegative { get; init; }

    public List<Pipe> Inflows { get; } = [];

    /// <summary>In the order in which they are served.</summary>
    public List<Pipe> Outflows { get; } = [];

    public void Receive(Pipe flow, Expr? share = null)
    {
        Inflows.Add(flow);
        flow.Targets.Add(new Term(Name, share ?? 1));
    }

    public void Supply(Pipe flow)
    {
        Outflows.Add(flow);
        flow.Sources.Add(new Term(Name, 1));
    }
}

/// <summary>A flow of a sketch. Its formula is among the equations.</summary>
internal sealed class Pipe(string name, Place place)
{
    public string Name { get; } = name;

    public Place Place => place;

    /// <summary>The equation that holds its rate before any stock limits it.</summary>
    public string Wanted { get; set; } = name;

    /// <summary>The equation that holds the rate at which it really moves.</summary>
    public string Moved { get; set; } = name;

    public bool IsOneWay { get; set; }

    /// <summary>Whether a random method does without it, because a guard or an event does its job.</summary>
    public bool IsDeterministicOnly { get; set; }

    public string? NotRandomBecause { get; set; }

    public List<Term> Sources { get; } = [];

    public List<Term> Targets { get; } = [];

    public Flow As(string flow, Expr rate) =>
        new(flow, [.. Sources], [.. Targets], rate) { Place = place, NotRandomBecause = NotRandomBecause };
}
