namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>The time and the variables that move between jumps, which classical Runge-Kutta steps integrate.</summary>
internal sealed class OdeSystem
{
    // The ends of a step are read just inside it, so that a rate which jumps there is read on the right side of its jump.
    private const double Inside = 1e-9;
    private static readonly double[] Nodes = [Inside, 0.5, 0.5, 1 - Inside], Weights = [1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0];
    private readonly List<Equation> equations = [];
    private double startTime;

    public double Time { get; set; }

    public void Add(Variable variable, Func<double> slope) => equations.Add(new Equation(variable, slope));

    /// <summary>Takes the present as the point from which <see cref="StepTo"/> sets out.</summary>
    public void BeginStep()
    {
        startTime = Time;
        foreach (var equation in equations) equation.Start = equation.Variable.Value;
    }

    /// <summary>One step from that point. Calling it again tries another length.</summary>
    public void StepTo(double time)
    {
        var length = time - startTime;
        foreach (var equation in equations) (equation.Last, equation.Sum) = (0, 0);
        for (var stage = 0; stage < Nodes.Length; stage++)
        {
            Time = startTime + Nodes[stage] * length;
            foreach (var equation in equations) equation.Variable.Value = equation.Start + Nodes[stage] * length * equation.Last;
            foreach (var equation in equations) equation.Sum += Weights[stage] * (equation.Last = equation.Slope());
        }

        Time = time;
        foreach (var equation in equations) equation.Variable.Value = equation.Start + length * equation.Sum;
    }

    private sealed record Equation(Variable Variable, Func<double> Slope)
    {
        public double Start { get; set; }

        public double Last { get; set; }

        public double Sum { get; set; }
    }
}
