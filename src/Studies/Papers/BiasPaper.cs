using PoissonPlatform.Kernel.Phrasing;
using static PoissonPlatform.Studies.Papers.PaperModels;

namespace PoissonPlatform.Studies.Papers;

/// <summary>
/// The numbers of the 2013 paper. It gives no step, so ours are exact in time, except where its figures show one.
/// </summary>
internal static class BiasPaper
{
    public static ImmutableArray<Action<Ledger>> Examples { get; } =
        [Queues, Battles, Predators, Epidemics, Failures, StartValues, Environment, Outputs];

    private static void Queues(Ledger ledger)
    {
        var (run, exact) = (ledger.Run(Queue(), Method.Ssa, share: 0.005, until: 1e6), ledger.Solve(Queue()).Outputs);
        ledger.Add("Example 1: number waiting", "8.1", run("waiting"), exact.Named("waiting").Mean);
        ledger.Add("Example 1: wait in minutes", "81", run("wait"), exact.Named("wait").Mean);
        ledger.Add("Example 1: number waiting, deterministic", "0.0", ledger.Run(Queue(), Method.Ode, until: 1000)("waiting"), 0);
    }

    private static void Battles(Ledger ledger)
    {
        var (run, exact, smooth) =
            (ledger.Run(Battle(1), Method.Ssa), ledger.Solve(Battle(1)).Outputs, ledger.Run(Battle(1), Method.Ode));
        var length = 10 * Math.Atanh(3.0 / 5);
        (string, string, string)[] rows =
        [
            ("P(force 1 wins)", "x wins", "0.887"), ("P(it wins unhurt)", "unhurt", "0.3720"), ("force 1 left", "x", "3.545"),
            ("force 2 left", "y", "0.232"), ("length", "end", "7.37 (7.27–7.47)"),
        ];
        foreach (var (quantity, name, printed) in rows)
            ledger.Add($"Example 2: {quantity}", printed, run(name), exact.Named(name).Mean);
        ledger.Add("Example 2: force 1 left, deterministic", "4", smooth("x"), Math.Sqrt(5 * 5 - 3 * 3));
        ledger.Add("Example 2: length, deterministic", "6.94", smooth("end"), length);

        foreach (var (scale, left, wins) in new[] { (1, "14", "13"), (2, "8", "4"), (4, "4", "1") })
        {
            (run, exact) = (ledger.Run(Battle(scale), Method.Ssa), ledger.Solve(Battle(scale)).Outputs);
            void Error(string quantity, string name, string printed, double deterministic, int replications = 0) => ledger.Add(
                $"Example 2, {5 * scale} against {3 * scale}: % error in {quantity}", printed,
                run(name).Through(mean => 100 * (deterministic / mean - 1)),
                100 * (deterministic / exact.Named(name).Mean - 1), replications);
            Error("force 1 left", "x", left, 4 * scale);
            Error("P(force 1 wins)", "x wins", wins, 1);
            Error("length", "end", "-7", length, 10_000);
        }
    }

    private static void Predators(Ledger ledger)
    {
        (int Scale, string[] Printed)[] rows =
        [
            (1, ["61.5", "26.4", "24.6", "0.886", "439.8"]), (2, ["122.8", "54.7", "35.7", "0.098", "949.0"]),
            (4, ["242.5", "110.8", "49.6", "0.001", "999.8"]),
        ];
        foreach (var (scale, printed) in rows)
        {
            var run = ledger.Run(PreyAndPredators(scale), Method.Ssa, share: scale == 4 ? 0.02 : 0.1);
            foreach (var (name, value) in ((string[])["mean prey", "mean predators", "mean distance", "extinct", "end"])
                .Zip(printed))
            {
                var quantity = name switch { "extinct" => "P(extinction)", "end" => "time run", _ => name };
                ledger.Add($"Table 1, around ({60 * scale}, {28 * scale}): {quantity}", value, run(name), null, 1000);
            }
        }
    }

    private static void Epidemics(Ledger ledger)
    {
        var exact = ledger.Epidemic.Outputs.Named("size").Mean;
        ledger.Add("Example 4: size", "53.1 (50.8–55.5)", ledger.Run(Epidemic(), Method.Ssa)("size"), exact);
        var euler = ledger.Run(Epidemic(), Method.Ode, 0.1, until: 2000)("size");
        ledger.Add("Example 4: size, deterministic", "318.5", euler, EarlyPapers.DeterministicSize);
        (double R0, string[] Printed)[] rows =
        [
            (1, ["2.42", "1.44", "0.66", "0.32"]), (1.2, ["5.00", "2.26", "0.72", "0.28"]),
            (2, ["0.95", "0.33", "0.03", "0.003"]),
            (5, ["0.24", "0.04", "0.001", "0.000"]), (10, ["0.11", "0.014", "0.000", "0.000"]),
        ];
        foreach (var (r0, printed) in rows)
        {
            foreach (var (start, value) in ((int[])[1, 2, 5, 10]).Zip(printed))
            {
                var risk = r0 / (1000 * Stay);
                var smooth = Theory.DeterministicFinalSize(1000, start, risk, Stay);
                var ours = ledger.Run(Epidemic(1, start, risk), Method.Ssa)("size").Through(mean => smooth / mean - 1);
                var error = smooth / Theory.MeanFinalSize(1000, start, risk, Stay) - 1;
                ledger.Add($"Table 2: relative error, R0 = {Say.Number(r0)}, I(0) = {start}", value, ours, error, 10_000);
            }
        }
    }

    private static void Failures(Ledger ledger)
    {
        foreach (var (left, quantity, printed) in new[] { (1, "one lamp", "19.3 (19.1–19.4)"),
            (0, "no lamp", "29.3 (29.0–29.5)") })
        {
            var exact = ledger.Solve(Lamps(left)).Outputs.Named("end").Mean;
            ledger.Add($"Example 6: time to {quantity}", printed, ledger.Run(Lamps(left), Method.Ssa)("end"), exact);
        }

        ledger.Add("Example 6: time to one lamp, deterministic", "23.0", ledger.Run(Lamps(1), Method.Ode)("end"),
            10 * Math.Log(10));
    }

    private static void StartValues(Ledger ledger)
    {
        static double Smooth(double start) => Theory.DeterministicFinalSize(1000 - start, start, Risk, Stay);
        var (model, starts) = (Epidemic(1, Notation.DiscreteUniform(0, 3), totalIsFixed: true), Enumerable.Range(0, 4));
        var both = starts.Average(start => Theory.MeanFinalSize(1000 - start, start, Risk, Stay));
        ledger.Add("Table 3: size, both kinds of chance", "71.5 (68.8–74.2)", ledger.Run(model, Method.Ssa)("size"), both);
        var drawn = ledger.Run(model, Method.Ode, until: 1000)("size");
        ledger.Add("Table 3: size, only random start values", "239.5 (236.7–242.2)", drawn,
            starts.Average(start => Smooth(start)));
        ledger.Add("Table 3: size, deterministic", "317.0", ledger.Run(Epidemic(1, 1.5, totalIsFixed: true), Method.Ode)("size"),
            Smooth(1.5));
    }

    // The step is part of this model, so the exact values are those for steps of 0.02.
    private static void Environment(Ledger ledger)
    {
        foreach (var (tau, random, smooth) in new[] { (1.8205, "236.0 (231.4–240.6)", "235.8"),
            (2, "143.7 (140.9–146.5)", "144.8") })
        {
            var (title, exact) = ($"Table 4: x(10), tau = {Say.Number(tau, 5)}", Math.Pow(1 + 0.02 / tau, 500));
            ledger.Add(title, random, ledger.Run(Growth(tau), Method.Poisson, 0.02)("x"), exact);
            ledger.Add($"{title}, deterministic", smooth, ledger.Run(Growth(tau), Method.Ode, 0.02)("x"), exact);
        }

        (double, string)[] rows =
            [(0.02, "235.7 (231.1–240.2)"), (1, "276.9 (269.4–284.3)"), (5, "575.9 (540.6–611.2)"),
                (10, "1358.8 (1262.7–1454.9)")];
        foreach (var (hold, printed) in rows)
        {
            var ours = ledger.Run(Growth(Notation.Uniform(1, 3), hold), Method.Poisson, 0.02)("x");
            ledger.Add($"Table 5: x(10), tau drawn every {Say.Number(hold)}", printed, ours, Theory.MeanGrowth(hold));
        }
    }

    private static void Outputs(Ledger ledger) => ledger.Add(
        "Section 9: mean square of 2 or 6", "20", ledger.Run(Squared(), Method.Ssa)("y"),
        ledger.Solve(Squared()).Outputs.Named("y").Mean);
}
