namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>A stock or a level. Stages and queues also follow their members.</summary>
internal class Holder
{
    public Variable Content { get; } = new();

    public bool IsLevel { get; init; }

    public virtual void Give(double amount) => Content.Value += amount;

    public virtual void Take(double amount) => Content.Value -= amount;
}
