using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Lanes;

/// <summary>What a replication holds outside the columns. It follows the replication from lane to lane.</summary>
internal sealed class Lane(Calendar calendar)
{
    /// <summary>Its own, or the one that all lanes share where that would hold nothing from one visit to the next.</summary>
    public Calendar Calendar => calendar;

    public RecordedPath Path { get; } = calendar.Recorder.NewPath();

    public Incidents Incidents { get; } = new();

    public long Number { get; set; }

    /// <summary>The error that it met in the middle of a step.</summary>
    public SimulationException? Failure { get; set; }

    /// <summary>Computes what its calendar watches.</summary>
    public Routine? Watched { get; set; }

    public double TimeAtCheck { get; set; }

    /// <summary>The rounds for which its time has stood still.</summary>
    public long Stalled { get; set; }

    public void Begin(long number, CancellationToken cancellation)
    {
        (Number, Failure, TimeAtCheck, Stalled) = (number, null, double.NaN, 0);
        Incidents.Clear();
        (calendar.Replication.Cancellation, calendar.Replication.Incidents, calendar.Recorder.Current) =
            (cancellation, Incidents, Path);
    }

    /// <summary>Notes an error, unless it has one. A draw that was refused is placed where its calendar stands.</summary>
    public void Fail(Exception failure) =>
        Failure ??= failure as SimulationException ?? calendar.Replication.Fail(failure.Message);
}
