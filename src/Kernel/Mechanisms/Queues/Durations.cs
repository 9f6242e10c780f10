using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>A queue's service times or patience times. Where their law never changes, they are drawn ahead in blocks.</summary>
internal sealed class Durations
{
    private const int FirstBlock = 8;
    private const int LargestBlock = 256;

    // Past this many, those turned away together draw no times, so that a huge batch costs no more than a small one.
    private const int MostSkipped = 1000;

    private readonly ReplicationState replication;
    private readonly Site site;
    private readonly string noun;
    private readonly Routine routine;
    private readonly Draw? draw;
    private readonly Law? law;
    private readonly int stream;
    private readonly double[] ahead;
    private int next;
    private int filled;

    public Durations(ReplicationState replication, ServiceQueue queue, Expr time, string noun, QueueUsage usage)
    {
        (this.replication, this.noun, site) = (replication, noun, Site.Of(queue, noun));
        IsSteady = usage.IsSteady(time);
        ahead = new double[IsSteady ? LargestBlock : 0];
        if (IsSteady && time is Draw whole && BoundDraw.Of(whole, replication.Plan.Plugins) is var bound
            && !bound.Values.Any(value => value.Walk().Any(node => node is Draw)))
        {
            // The key is the one that a compiled draw would have, so both ways give the same times.
            (draw, law, routine, stream) =
                (whole, bound.Law, replication.Compile(bound.Values), replication.Streams.Open($"{site.Key}\n0"));
            if (routine.IsConstant && law.Refuse(routine.Results) is { } refusal)
                throw new ModelException(CannotDraw(refusal) + ".", draw.Place ?? site.Place);
        }
        else
        {
            routine = replication.Compile(time, site);
            if (routine is { IsConstant: true, Results: [not >= 0 and var wrong] })
                throw new ModelException(Bad(wrong) + ".", site.Place);
        }
    }

    /// <summary>Whether the law is the same all through a replication, so that it matters not when a time is drawn.</summary>
    public bool IsSteady { get; }

    public void Start() => (next, filled) = (0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next() => next < filled ? ahead[next++] : DrawNext();

    /// <summary>Some of the next steady times, at least one. <see cref="Use"/> takes them.</summary>
    public ReadOnlySpan<double> Peek()
    {
        if (next == filled) DrawMore();
        return ahead.AsSpan(next, filled - next);
    }

    public void Use(int count) => next += count;

    /// <summary>Passes over the times of those who are turned away, so that later arrivals keep theirs.</summary>
    public void Skip(double count)
    {
        for (var left = Math.Min(count, MostSkipped); IsSteady && left > 0; left--) Next();
    }

    /// <summary>The time, if it can be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Checked(double time) => time >= 0 ? time : throw Refusal(time);

    public void SaveOrRestore(Snapshot snapshot)
    {
        (next, filled) = (snapshot.SaveOrRestore(next), snapshot.SaveOrRestore(filled));
        snapshot.SaveOrRestore(ahead.AsSpan(next, filled - next));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double DrawNext()
    {
        if (!IsSteady) return routine.Evaluate();
        DrawMore();
        return ahead[next++];
    }

    private void DrawMore()
    {
        (next, filled) = (0, Math.Clamp(2 * filled, FirstBlock, LargestBlock));
        var block = ahead.AsSpan(0, filled);
        if (law is not null) Fill(law, block);
        else foreach (ref var time in block) time = routine.Evaluate();
    }

    private void Fill(Law from, Span<double> block)
    {
        try
        {
            var values = routine.Run();
            if (!routine.IsConstant && from.Refuse(values) is { } refusal) throw new DrawException(refusal);
            from.Fill(values, replication.Streams[stream], block);
        }
        catch (DrawException failure)
        {
            throw replication.Fail(CannotDraw(failure.Message), draw!.Place ?? site.Place);
        }
    }

    private string CannotDraw(string refusal) => $"{site} cannot draw from {draw!.Distribution}: {refusal}";

    private SimulationException Refusal(double time) => replication.Fail(Bad(time), site.Place);

    private string Bad(double time) => time < 0
        ? $"{site} has the negative {noun} time {Site.Show(time)}. Use a distribution that is never negative, or max(0, ...)"
        : $"{site} has a {noun} time that is NaN";
}
