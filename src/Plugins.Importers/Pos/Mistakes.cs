namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Gathers the mistakes of a file, one for each statement, so that a user sees several at a time.</summary>
internal sealed class Mistakes
{
    private const int Most = 20;

    private readonly List<Problem> problems = [];

    public void Attempt(Action statement)
    {
        try
        {
            statement();
        }
        catch (ModelException mistake)
        {
            problems.AddRange(mistake.Problems);
            if (problems.Count >= Most) ThrowIfAny();
        }
    }

    public void ThrowIfAny()
    {
        if (problems.Count > 0) throw new ModelException([.. problems.Distinct()]);
    }
}
