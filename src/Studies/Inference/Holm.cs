namespace PoissonPlatform.Studies.Inference;

/// <summary>
/// Holm's step-down rule, which holds the chance of any false alarm among many tests, however they are related.
/// </summary>
internal static class Holm
{
    public static bool[] Rejects(IReadOnlyList<double> pValues, double level)
    {
        var rejected = new bool[pValues.Count];
        var left = pValues.Count;
        foreach (var (test, p) in pValues.Index().OrderBy(test => test.Item))
        {
            if (p * left-- > level) break;
            rejected[test] = true;
        }

        return rejected;
    }
}
