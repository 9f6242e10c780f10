using System.Collections.Concurrent;
using System.Diagnostics;

namespace PoissonPlatform.Conformance;

/// <summary>Runs suites and prints a row of the table for each.</summary>
/// <param name="data">The folder that holds the suites.</param>
/// <param name="filters">A case runs if its <c>suite/case</c> holds one of these, or if there are none.</param>
/// <param name="listsAll">Whether cases that went as expected are listed too.</param>
internal sealed class Runner(string data, IReadOnlyList<string> filters, bool listsAll)
{
    private readonly List<string> listed = [];
    private int casesRun;

    /// <summary>Whether some case ran and every rule was met.</summary>
    public bool Run(IEnumerable<Suite> suites)
    {
        Console.WriteLine("| Suite | Cases | Passed | Refused | Failed | Wrong | Rule | Seconds | Remarks |");
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: | ---: | --- | ---: | --- |");
        var missed = suites.Count(suite => !Run(suite));
        if (casesRun == 0) listed.Add("No case matches the filter.");
        if (listed.Count > 0) Console.WriteLine($"\n{string.Join('\n', listed)}");
        return missed == 0 && casesRun > 0;
    }

    private bool Run(Suite suite)
    {
        var path = Path.Combine(data, suite.Folder);
        if (!Directory.Exists(path))
        {
            if (filters.Count == 0) listed.Add($"{suite.Name}: skipped, because {path} is absent.");
            return true;
        }

        var cases = suite.Cases(path).Where(each => filters.Count == 0 || filters.Any($"{suite.Name}/{each.Name}".Contains))
            .ToArray();
        if (cases.Length == 0) return true;
        casesRun += cases.Length;

        var clock = Stopwatch.StartNew();
        var outcomes = Partitioner.Create(cases, loadBalance: true).AsParallel().AsOrdered().Select(Attempt).ToList();
        listed.AddRange(cases.Zip(outcomes)
            .Where(pair => listsAll || pair.Second is { IsExpected: false } or { Verdict: Verdict.Wrong })
            .Select(pair => $"{suite.Name}/{pair.First.Name}: {pair.Second.Verdict}. {pair.Second.Detail}"));

        var isMet = suite.IsMet(outcomes) && !outcomes.Exists(outcome => outcome is { Verdict: Verdict.Wrong, IsExpected: false });
        var counts = Enum.GetValues<Verdict>().Select(verdict => outcomes.Count(outcome => outcome.Verdict == verdict));
        Console.WriteLine($"| {suite.Name} | {cases.Length} | {string.Join(" | ", counts)} | {(isMet ? "met" : "MISSED")} "
            + $"| {clock.Elapsed.TotalSeconds:F1} | {suite.Remark(outcomes)} |");
        return isMet;
    }

    private static Outcome Attempt(Case each)
    {
        try
        {
            return each.Run();
        }
        catch (Exception problem)
        {
            return problem switch
            {
                ModelException => new(Verdict.Refused, problem.Message.Split('\n')[0]),
                SimulationException or OperationCanceledException => new(Verdict.Failed, problem.Message.Split('\n')[0]),
                _ => Outcome.Wrong(problem.ToString()),
            };
        }
    }
}
