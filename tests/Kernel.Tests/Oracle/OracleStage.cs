namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>A stage as a list of exit times (docs/delays.md).</summary>
/// <param name="exitTime">Draws the time at which a member who arrives now will leave.</param>
/// <param name="target">Where members go.</param>
/// <param name="sampler">Chooses those whom a flow takes out.</param>
internal sealed class OracleStage(Func<double> exitTime, Func<Holder> target, TextbookSampler sampler) : Holder
{
    private readonly List<double> exits = [];

    public double Due => exits.Count > 0 ? exits[0] : double.PositiveInfinity;

    public override void Give(double amount)
    {
        base.Give(amount);
        for (var i = 0; i < amount; i++) exits.Add(exitTime());
        exits.Sort();
    }

    public override void Take(double amount)
    {
        base.Take(amount);
        for (var i = 0; i < amount; i++) exits.RemoveAt((int)(sampler.Uniform() * exits.Count));
    }

    public void LetOneOut()
    {
        exits.RemoveAt(0);
        Content.Value--;
        target().Give(1);
    }
}
