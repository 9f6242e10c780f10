namespace PoissonPlatform.Conformance;

/// <summary>One row of the table. To add one, derive from this and list it in <c>Program.cs</c>.</summary>
/// <param name="name">What the table and the filter call it.</param>
/// <param name="folder">Its folder inside the data folder.</param>
internal abstract class Suite(string name, string folder)
{
    public string Name => name;

    public string Folder => folder;

    /// <summary>The cases in its folder. They run side by side, each on one thread.</summary>
    public abstract IEnumerable<Case> Cases(string path);

    /// <summary>Whether its rule is met. No suite may give an unexpected wrong answer, whatever this says.</summary>
    public virtual bool IsMet(IReadOnlyList<Outcome> outcomes) => outcomes.All(outcome => outcome.Verdict == Verdict.Passed);

    /// <summary>Figures for the table's last column.</summary>
    public virtual string Remark(IReadOnlyList<Outcome> outcomes) => "";
}

/// <summary>
/// One case. A <see cref="ModelException"/> from it counts as refused, and a <see cref="SimulationException"/> as failed.
/// </summary>
internal sealed record Case(string Name, Func<Outcome> Run);

internal enum Verdict
{
    Passed,

    /// <summary>Turned away before a run, with the cause.</summary>
    Refused,

    /// <summary>Stopped in a run, with the cause.</summary>
    Failed,

    /// <summary>A result that is not the expected one, or a crash.</summary>
    Wrong,
}

/// <summary>How a case went. A suite may derive from this to carry figures of its own.</summary>
internal record Outcome(Verdict Verdict, string Detail = "")
{
    public static Outcome Passed { get; } = new(Verdict.Passed);

    /// <summary>Whether this is what the case should give. Unless it is wrong, it is then listed only on request.</summary>
    public bool IsExpected { get; init; } = Verdict == Verdict.Passed;

    public static Outcome Wrong(string detail) => new(Verdict.Wrong, detail);
}
