namespace PoissonPlatform.Kernel.Planning;

/// <summary>Refuses settings that no model could run with.</summary>
internal static class SettingsChecker
{
    private const int MostThreads = 1024;
    private const long MostReplications = 1_000_000_000_000;

    public static void Check(RunSettings settings)
    {
        Require(settings.Replications, n => n is >= 1 and <= MostReplications, "The number of replications", "from 1 to 1e12");
        Require(settings.Threads, n => n is >= 1 and <= MostThreads, "The number of threads", $"from 1 to {MostThreads}");
        Require(settings.Dt, IsPositive, "The step (dt)", "a finite number above 0");
        Require(settings.Every, IsPositive, "The spacing of the grid (every)", "a finite number above 0");
        Require(settings.Until, end => end > double.NegativeInfinity, "The end time (until)", "a number");
        Require(settings.RelativeTolerance, r => r is > 0 and < 1, "The relative tolerance (rtol)", "above 0 and below 1");
        Require(settings.AbsoluteTolerance, IsPositive, "The absolute tolerance (atol)", "a finite number above 0");
        foreach (var (name, value) in settings.Set)
            Require(value, x => !double.IsNaN(x), $"The value set for '{name}'", "a number");
    }

    private static bool IsPositive(double value) => value > 0 && double.IsFinite(value);

    private static void Require(double? value, Func<double, bool> allowed, string subject, string range)
    {
        if (value is { } given && !allowed(given))
            throw new ModelException($"{subject} is {Site.Show(given)}, but it must be {range}.");
    }
}
