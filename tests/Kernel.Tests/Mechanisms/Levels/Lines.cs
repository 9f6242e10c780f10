namespace PoissonPlatform.Kernel.Tests.Mechanisms.Levels;

/// <summary>Runs a model whose statements are written on one line, between bars.</summary>
internal static class Lines
{
    public static RunSettings Ode => new() { Method = Method.Ode };

    public static Simulation Prepare(string lines, RunSettings? settings = null) =>
        Pos.Prepare(lines.Replace('|', '\n'), settings);

    public static RunResult Run(string lines, RunSettings? settings = null) => Prepare(lines, settings).Run();

    public static double Final(string lines, string output, RunSettings? settings = null) => Run(lines, settings)[output].Mean;

    public static SimulationException Failure(string lines, RunSettings? settings = null) =>
        Assert.Throws<SimulationException>(() => Run(lines, settings));
}
