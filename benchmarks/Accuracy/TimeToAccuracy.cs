using PoissonPlatform.Kernel;

namespace PoissonPlatform.Benchmarks.Accuracy;

/// <summary>The time to a mean within 1% of the exact one, by slices and by SSA, once the model is compiled.</summary>
internal sealed class TimeToAccuracy : IBenchmark
{
    /// <summary>Past this many events the SSA's time is scaled up from the last population that ran.</summary>
    private const double MostEvents = 3e7;

    private static readonly FigureTable Accuracy = new("accuracy",
        "Population", "Events in a slice", "Slices", "SSA", "SSA over slices", "Trials within 1%", "`check` advises");

    public string Name => "time_to_accuracy";

    public FigureTable Table => Accuracy;

    public IEnumerable<Row> Run(Bench bench)
    {
        var model = Bench.Model("birth_death");
        double perEvent = 0;
        for (var power = 0; power <= 8; power++)
        {
            var theory = new BirthDeath(Math.Pow(10, power));
            Simulation Prepare(Method method, double? dt) => Library.Prepare(File.ReadAllText(model),
                new() { Method = method, Dt = dt, Set = new RunSettings().Set.Add("N", theory.Population) });

            var (slices, replications) = theory.CheapestSlicing;
            var dt = BirthDeath.End / slices;
            var sliced = Trials.Of(Prepare(Method.Poisson, dt), replications, theory, bench.Seconds / 3);
            var events = theory.Events * theory.ExactReplications;
            var exact = events > MostEvents
                ? null
                : Trials.Of(Prepare(Method.Ssa, null), theory.ExactReplications, theory, bench.Seconds / 3);
            if (exact is not null) perEvent = exact.Seconds / events;
            var advice = bench.Poisson.Json("check", model, "--set", $"N={theory.Population}", "--dt", $"{dt}");
            yield return new($"1e{power}", Digits(theory.Events / slices, 2),
                $"{Time(sliced.Seconds)}: {replications:N0} of {slices} slices",
                $"{Time(perEvent * events)}: {theory.ExactReplications:N0}{(exact is null ? ", extrapolated" : "")}",
                Digits(perEvent * events / sliced.Seconds, 2), $"{sliced.Score}{(exact is null ? "" : $"; {exact.Score}")}",
                $"`{advice.GetProperty("advice").GetProperty("method").GetString()}`");
        }
    }

    /// <summary>Independent runs of one size: their median time, and how many came within the tolerance.</summary>
    private sealed record Trials(double Seconds, string Score)
    {
        public static Trials Of(Simulation simulation, long replications, BirthDeath theory, double patience)
        {
            var (times, hits) = (new List<double>(), 0);
            for (double spent = 0; spent < patience || times.Count < 3; spent += times[^1])
            {
                Tally tally = null!;
                times.Add(Library.Seconds(() => tally = simulation.RunRange(times.Count * replications, replications)));
                if (Math.Abs(simulation.Finish(tally)["size"].Mean / theory.Mean - 1) <= BirthDeath.Tolerance) hits++;
            }

            // One in twenty may miss by design. Four standard errors more than that is a fault.
            var sound = times.Count - hits <= 0.05 * times.Count + 4 * Math.Sqrt(0.05 * times.Count) + 1;
            return new(times.Order().ElementAt(times.Count / 2), $"{hits:N0} of {times.Count:N0}{(sound ? "" : $" {Disagree}")}");
        }
    }
}
