using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>A queue's servers or capacity. A value that changes is rounded down; a constant must be whole.</summary>
internal sealed class Allowance
{
    /// <summary>Lets 0.3 / 0.1 count as 3.</summary>
    public const double Slack = 1e-12;

    private readonly ReplicationState replication;
    private readonly Site site;
    private readonly string noun;
    private readonly Routine? routine;
    private readonly double constant;
    private readonly int whole;

    public Allowance(ReplicationState replication, ServiceQueue queue, Expr count, string noun)
    {
        (this.replication, this.noun, site) = (replication, noun, Site.Of(queue));
        if (count.Walk().FirstOrDefault(node => node is Draw) is { } draw)
            throw new ModelException(
                $"The {noun} of {site} cannot hold a draw. Declare '{draw}' as a param or as noise.", draw.Place ?? site.Place);
        routine = replication.Compile(count);
        if (routine is not { IsConstant: true, Results: [var known] }) return;
        routine = null;
        constant = double.IsPositiveInfinity(known) ? known
            : Counts.Accept(known, whole: true) ?? throw new ModelException($"The {Bad(known)}.", count.Place ?? site.Place);
        whole = (int)Math.Min(constant, int.MaxValue);
    }

    public bool IsConstant => routine is null;

    public double Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => routine is null ? constant : Evaluate();
    }

    /// <summary>Whether it is more than a number of entities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Exceeds(int count) => count < whole || (routine is not null && count < Evaluate());

    private double Evaluate() => routine!.Evaluate() is var value && value + Slack >= 0
        ? Math.Floor(value + Slack)
        : throw replication.Fail($"the {Bad(value)}", site.Place);

    private string Bad(double value) => $"{noun} of {site} is {Site.Show(value)}, but it must be a whole number from 0";
}
