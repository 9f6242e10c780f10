using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Steps;

/// <summary>What slices of one length would do.</summary>
/// <param name="Dt">The step.</param>
/// <param name="Events">The mean number of firings of all flows in one slice.</param>
/// <param name="Bias">The greatest relative shift of an output. It is infinite if the steps break down.</param>
/// <param name="Output">The output that shifts most, if any does.</param>
internal sealed record Slicing(double Dt, double Events, double Bias, string? Output);

/// <summary>Whether slices or the SSA reach means within 1% sooner.</summary>
/// <param name="Method">Either <see cref="Method.Poisson"/> or <see cref="Method.Ssa"/>.</param>
/// <param name="Given">The slices that the model and its settings ask for.</param>
/// <param name="Advised">The slices to take. For the SSA, the longest that cost more than it does.</param>
/// <param name="JudgedTo">Where the pilot was cut short, if it was.</param>
internal sealed record MethodAdvice(Method Method, Slicing Given, Slicing Advised, double? JudgedTo)
{
    public IEnumerable<string> Sentences =>
    [
        $"A step of {Say.Number(Given.Dt, 15)} holds about {Say.Number(Given.Events, 2)} events{Shift}"
            + (JudgedTo is { } end ? $", judged to time {Say.Number(end, 3)}." : "."),
        Method == Method.Ssa
            ? $"Advice: --method ssa. It is exact, and about as fast as {(Advised == Given ? "such slices" : "a step within 1%")}"
                + " or faster."
            : $"Advice: --method poisson --dt {Say.Number(Advised.Dt, 15)}, which should be faster than ssa. {Assurance}",
    ];

    private string Assurance => Advised.Output is null
        ? "The deterministic model shows no bias, but chance may bring some: 'poisson step' measures it."
        : "It keeps the deterministic model within 1%.";

    private string Shift => double.IsInfinity(Given.Bias) ? ", and is too long to follow the model"
        : Given.Output is null ? ""
        : $", and shifts '{Given.Output}' by about {Say.Percent(Given.Bias, 2)}";
}
