using PoissonPlatform.Benchmarks.Ratios;

namespace PoissonPlatform.Benchmarks.Floors;

/// <summary>
/// The time of the random numbers and arithmetic that a workload cannot avoid, with nothing for memory, branches, checks or
/// statistics, and nothing for turning a uniform number into a count.
/// </summary>
internal sealed class Floor : IBenchmark
{
    private static readonly FigureTable Floors = new(
        "floors", "Workload", "Uniforms", "Exponentials", "Operations", "Divisions", "Floor", "Poisson", "Distance");

    public string Name => "floor";

    public FigureTable Table => Floors;

    public IEnumerable<Row> Run(Bench bench)
    {
        var unit = UnitCosts.Measure();
        yield return new("Time of one", Time(unit.Uniform), Time(unit.Exponential), Time(unit.Operation), Time(unit.Division));

        // Operations are counted in the yardstick's code. A multiply-add is one, and so is a comparison or a masked addition.
        (Workload Workload, Func<Work> Count)[] cases =
        [
            // The sum of I, 2; five products; four tests for a count of 0; the stop condition. Updates are rare.
            (Workload.Siiir, () => Sliced(Workload.Siiir, ["infection", "first", "second", "recovery"], 2 + 5 + 4 + 1)),
            // Three products; two means, each plus a multiple of its root; three updates. A root costs about a division.
            (Workload.SirLarge, () => Sliced(Workload.SirLarge, ["infection", "recovery"], 3 + 2 + 3, roots: 2)),
            // Rates and their sum, 3; the time and its test, 2; the choice, 2; updates, 2.
            (Workload.SirEvents, () => ByEvent(Workload.SirEvents, 3 + 2 + 2 + 2)),
            // An arrival and a departure take one wait each, and share the four operations of Lindley's recursion.
            (Workload.Mm1, () => ByEvent(Workload.Mm1, 2) with { Uniforms = 0, Divisions = 0 }),
            // Running sums of rates, 16; the time, 2; the choice, 16; an update for each of nine species.
            (Workload.Vilar, () => ByEvent(Workload.Vilar, 16 + 2 + 16 + 9)),
        ];
        foreach (var (workload, count) in cases)
        {
            var work = count();
            var floor = work.Uniforms * unit.Uniform + work.Exponentials * unit.Exponential
                + work.Operations * unit.Operation + work.Divisions * unit.Division;
            var ours = workload.Typical(bench).Each;
            yield return new($"`{workload.Name}`", $"{work.Uniforms:N0}", $"{work.Exponentials:N0}", $"{work.Operations:N0}",
                $"{work.Divisions:N0}", Time(floor), Time(ours), Digits(ours / floor, 2));
        }

        Work ByEvent(Workload workload, int operations)
        {
            var events = bench.Poisson.Events(workload.Model, workload.Few, workload.Options) / workload.Few;
            return new(events, events, operations * events, events);
        }
    }

    // A count of 0 needs no random number if the sampler keeps a clock for each flow, so only the others are counted.
    private static Work Sliced(Workload workload, string[] flows, int operations, int roots = 0)
    {
        var busy = string.Join(" + ", flows.Select(flow => $"1 - exp(-dt * {flow})"));
        var text = $"{File.ReadAllText(workload.Model)}\noutput steps = t / dt\noutput busy = time_average({busy}) * t / dt\n";
        var result = Library.Prepare(text, new() { Replications = workload.Few / 8 }).Run();
        var steps = result["steps"].Mean;
        return new(result["busy"].Mean, 0, operations * steps, roots * steps);
    }

    /// <summary>The mean counts in one replication.</summary>
    private readonly record struct Work(double Uniforms, double Exponentials, double Operations, double Divisions);
}
