using PoissonPlatform.Benchmarks.Ratios;

namespace PoissonPlatform.Benchmarks.Floors;

/// <summary>
/// The time of the random numbers and arithmetic that a workload cannot avoid, with nothing for memory, branches, checks or
/// statistics, and nothing for turning a uniform number into a count.
/// </summary>
internal sealed class Floor : IBenchmark
{
    private static readonly FigureTable Floors = new(
        "floors", "Workload", "Uniforms", "Exponentials", "Products", "Divisions", "Floor", "Poisson", "Distance");

    public string Name => "floor";

    public FigureTable Table => Floors;

    public IEnumerable<Row> Run(Bench bench)
    {
        var unit = UnitCosts.Measure();
        yield return new("Time of one", Time(unit.Uniform), Time(unit.Exponential), Time(unit.Product), Time(unit.Division));

        // Products are counted in the yardstick's code. Other units can do the additions and comparisons beside them.
        (Workload Workload, Func<Work> Count)[] cases =
        [
            // Five in the rates.
            (Workload.Siiir, () => Sliced(Workload.Siiir, ["infection", "first", "second", "recovery"], 5)),
            // Three in the rates, and each count is its mean plus a multiple of its root. A root costs about a division.
            (Workload.SirLarge, () => Sliced(Workload.SirLarge, ["infection", "recovery"], 3 + 2, roots: 2)),
            // Those of the rates, and one for the choice of the flow.
            (Workload.SirEvents, () => ByEvent(Workload.SirEvents, 3 + 1)),
            // An arrival and a departure take one wait each, and only the arrival's is scaled.
            (Workload.Mm1, () => ByEvent(Workload.Mm1, 0.5) with { Uniforms = 0, Divisions = 0 }),
            // As for the epidemic. It comes last because its file may be absent.
            (Workload.Vilar, () => ByEvent(Workload.Vilar, 15 + 1)),
        ];
        foreach (var (workload, count) in cases)
        {
            var work = count();
            var floor = work.Uniforms * unit.Uniform + work.Exponentials * unit.Exponential
                + Math.Max(work.Products * unit.Product, work.Divisions * unit.Division);
            var ours = workload.Typical(bench).Each;
            yield return new($"`{workload.Name}`", $"{work.Uniforms:N0}", $"{work.Exponentials:N0}", $"{work.Products:N0}",
                $"{work.Divisions:N0}", Time(floor), Time(ours), Digits(ours / floor, 2));
        }

        Work ByEvent(Workload workload, double products)
        {
            var events = bench.Poisson.Events(workload.Model, workload.Few, workload.Options) / workload.Few;
            return new(events, events, products * events, events);
        }
    }

    // A count of 0 needs no random number if the sampler keeps a clock for each flow, so only the others are counted.
    private static Work Sliced(Workload workload, string[] flows, int products, int roots = 0)
    {
        var busy = string.Join(" + ", flows.Select(flow => $"1 - exp(-dt * {flow})"));
        var text = $"{File.ReadAllText(workload.Model)}\noutput steps = t / dt\noutput busy = time_average({busy}) * t / dt\n";
        var result = Library.Prepare(text, new() { Replications = workload.Few / 8 }).Run();
        var steps = result["steps"].Mean;
        return new(result["busy"].Mean, 0, products * steps, roots * steps);
    }

    /// <summary>The mean counts in one replication.</summary>
    private readonly record struct Work(double Uniforms, double Exponentials, double Products, double Divisions);
}
