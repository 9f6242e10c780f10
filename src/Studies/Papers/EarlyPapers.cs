using PoissonPlatform.Studies.Exact;
using static PoissonPlatform.Studies.Papers.PaperModels;

namespace PoissonPlatform.Studies.Papers;

/// <summary>The numbers of the 2000 and 2007 papers, the paper on Markov simulation, and the 2019 guide.</summary>
internal static class EarlyPapers
{
    public static double DeterministicSize => Theory.DeterministicFinalSize(1000, 1, Risk, Stay);

    public static void Method2000(Ledger ledger)
    {
        var both = ledger.Run(PreyAndPredators(1, prey: 120), Method.Ode);
        ledger.Add("Example 1: rabbits at equilibrium", "60", both("prey"), 0.3 / 0.005);
        ledger.Add("Example 1: foxes at equilibrium", "28", both("predators"), (0.2 - 0.001 * 0.3 / 0.005) / 0.005);
        ledger.Add("Example 1: rabbits with no foxes", "200", ledger.Run(PreyAndPredators(1, 60, 0), Method.Ode)("prey"),
            0.2 / 0.001);
        foreach (var (group, sensitivity) in new[] { ("screened", 0.75), ("control", 0) })
        {
            var cases = ledger.Run(Screening(sensitivity), Method.Poisson, 0.01)("cases");
            ledger.Add($"Example 2: cases in 5 years, {group}", "", cases, 75 - 180 * sensitivity * (1 - Math.Exp(-5 / 12.0)));
        }
    }

    public static void Consistency2007(Ledger ledger)
    {
        var exact = ledger.Epidemic.Outputs;
        (string Name, Func<string, Reading> Run, string[] Printed)[] models =
        [
            ("micro", ledger.Run(Epidemic(), Method.Ssa),
                ["54.6 (52.2–57.0)", "22.5 (21.7–23.2)", "0.4555", "0.5692", "0.7388"]),
            ("macro", ledger.Run(Epidemic(), Method.Poisson, 0.1),
                ["54.5 (52.1–56.9)", "21.9 (21.1–22.6)", "0.4563", "0.5663", "0.7422"]),
        ];
        foreach (var (name, run, printed) in models)
        {
            ledger.Add($"Table 1: size, {name}", printed[0], run("size"), exact.Named("size").Mean);
            ledger.Add($"Table 1: length, {name}", printed[1], run("end"), exact.Named("end").Mean);
            foreach (var (most, share) in new[] { (0, printed[2]), (1, printed[3]), (9, printed[4]) })
                ledger.Add($"Figures 2, 3: P(size ≤ {most}), {name}", share, run($"at most {most}"),
                    exact.Named("size").Cdf(most), 10_000);
        }

        ledger.Add("Table 1: size, deterministic", "318.5", ledger.Run(Epidemic(), Method.Ode, 0.1, until: 2000)("size"),
            DeterministicSize);
        ledger.Add("Table 1: time to one case left, deterministic", "207.4", OneLeft(ledger, 0.1),
            OneLeft(ledger, null).Estimate.Mean);
        States(ledger, "Appendix C", 3, 3, "10");
        States(ledger, "Appendix C", 100, 3, "5151");
        States(ledger, "Appendix C", 1001, 3, "5e5");
        States(ledger, "Appendix C", 1001, 5, "4e10");
    }

    public static void VersusMarkov(Ledger ledger)
    {
        (int Phases, string Printed)[] rows =
            [(1, "55.1 (52.7–57.5)"), (2, "68.1 (65.5–70.7)"), (3, "75.1 (72.4–77.8)"), (5, "83.0 (80.2–85.8)"),
                (10, "84.1 (81.3–86.8)")];
        foreach (var (phases, printed) in rows)
        {
            var size = ledger.Run(Epidemic(phases), Method.Poisson, 0.05)("size");
            ledger.Add($"Table 1: size, Erlang {phases}", printed, size, Theory.MeanFinalSize(1000, 1, Risk, Stay, phases));
        }

        foreach (var (phases, _) in rows)
        {
            var size = ledger.Run(Epidemic(phases), Method.Ode, 0.1, until: 2000)("size");
            ledger.Add($"Table 1: size, Erlang {phases}, deterministic", "318.5", size, DeterministicSize);
        }

        States(ledger, "Section 5.3", 10, 3, "66");
        States(ledger, "Section 5.3", 10, 5, "1001");
        States(ledger, "Section 5.3", 100, 3, "5151");
        States(ledger, "Section 5.3", 1000, 5, "4e10");
    }

    public static void Guide2019(Ledger ledger)
    {
        var size = ledger.Run(Epidemic(), Method.Poisson, 0.1)("size");
        ledger.Add("SIR example: size", "54.6", size, ledger.Epidemic.Outputs.Named("size").Mean, 10_000);
        ledger.Add("SIR example: size, deterministic", "318.5", ledger.Run(Epidemic(), Method.Ode, 0.1, until: 2000)("size"),
            DeterministicSize);
        States(ledger, "SIR example", 1000, 3, "501501");
    }

    // One case is left when all but one of those who will ever be ill have recovered.
    private static Reading OneLeft(Ledger ledger, double? dt)
    {
        var ever = ledger.Run(Epidemic(), Method.Ode, dt, until: 2000)("R").Estimate.Mean;
        return ledger.Run(Epidemic() with { StopWhen = Notation.Named("R") >= ever - 1 }, Method.Ode, dt)("end");
    }

    // Ours is a count of the states as listed, wherever they can be.
    private static void States(Ledger ledger, string where, int entities, int compartments, string printed)
    {
        var formula = Population.Combinations(entities, compartments);
        var ours = formula > Limits.MarkovStates
            ? Reading.Of(formula, "formula")
            : Reading.Of(ledger.Solve(Row(entities, compartments)).Markov.States, "listed");
        ledger.Add($"{where}: states of {entities} entities in {compartments} compartments", printed, ours, formula);
    }
}
