namespace PoissonPlatform.Kernel.Checking;

/// <summary>The mistakes found so far. The elements of an array share a place, so they share one report.</summary>
internal sealed class Findings
{
    public const int Most = 20;

    private readonly List<Problem> problems = [];
    private readonly HashSet<Place> places = [];

    /// <summary>Notes a mistake. Its cause is worded only if it will be shown, since a search for a near name is slow.</summary>
    public void Add(Place? place, Func<string> cause)
    {
        if (place is not null && !places.Add(place)) return;
        problems.Add(new Problem(cause(), place));
        if (problems.Count == Most) ThrowIfAny();
    }

    public void Add(Place? place, string cause) => Add(place, () => cause);

    public void ThrowIfAny()
    {
        if (problems.Count > 0)
            throw new ModelException([.. problems.Distinct().OrderBy(problem => (problem.Place?.Line, problem.Place?.Column))]);
    }
}
