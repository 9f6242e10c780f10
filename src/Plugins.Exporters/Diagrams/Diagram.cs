namespace PoissonPlatform.Plugins.Exporters.Diagrams;

/// <summary>What a part is drawn as.</summary>
internal enum Shape { Stock, Level, Stage, Queue, Valve, Cloud, Formula, Constant, Event }

/// <summary>The mechanism that runs a part.</summary>
internal enum Mechanism { None, Sliced, Ssa, Continuous, Delay, Entities }

/// <summary>One part of a model. All the elements of an array are one part.</summary>
/// <param name="Name">Its name, which for an array has no subscripts.</param>
/// <param name="Shape">What it is drawn as.</param>
/// <param name="Mechanism">What runs it.</param>
/// <param name="Caption">That mechanism in the user's words, such as <c>ssa</c> or <c>buffer</c>.</param>
internal sealed record Part(string Name, Shape Shape, Mechanism Mechanism = Mechanism.None, string Caption = "")
{
    public int Elements { get; init; } = 1;

    public int? Line { get; init; }

    public string Label => Elements > 1 ? $"{Name} ×{Elements}" : Name;
}

/// <summary>An arrow between two parts, by their numbers: a pipe that carries entities or matter, or else an influence.</summary>
internal readonly record struct Arrow(int From, int To, bool IsPipe);

/// <summary>A model's stocks and flows as a graph, for any format to draw.</summary>
internal sealed record Diagram(string Title, IReadOnlyList<Part> Parts, IReadOnlyList<Arrow> Arrows)
{
    /// <summary>Okabe and Ito's colours. The caption says the same in words.</summary>
    public static string Colour(Mechanism mechanism) => mechanism switch
    {
        Mechanism.Sliced => "#0072b2",
        Mechanism.Ssa => "#d55e00",
        Mechanism.Continuous => "#009e73",
        Mechanism.Delay => "#cc79a7",
        Mechanism.Entities => "#e69f00",
        _ => "#777777",
    };
}
