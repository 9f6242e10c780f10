using System.Diagnostics;
using PoissonPlatform.Cluster.Wire;

namespace PoissonPlatform.Cluster.Dispatching;

/// <summary>One worker's attempt at a range. It goes on asking after the range while the job's own thread is held up.</summary>
internal sealed class RangeAttempt(WorkRange range, WorkerConnection connection, string build)
{
    private const int MostSendings = 5;

    // A sound worker answers every second.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(4);

    private readonly Guid id = Guid.NewGuid();
    private long heard = Stopwatch.GetTimestamp();
    private volatile bool isCancelled;

    public WorkRange Range => range;

    public WorkerConnection Connection => connection;

    public double Share { get; private set; }

    /// <summary>The last reply, once there is one.</summary>
    public Reply? Outcome { get; private set; }

    public bool IsCancelled => isCancelled;

    /// <summary>Whether the worker may have stalled or died, so that another should be given the range too.</summary>
    public bool IsSilent =>
        Outcome is null && (connection.IsBroken || Stopwatch.GetElapsedTime(Volatile.Read(ref heard)) > Silence);

    public async Task Run(Action<RangeAttempt> ended)
    {
        try
        {
            Outcome = await Follow();
        }
        catch (Exception)
        {
            // A model's errors come as replies, so whatever is thrown is the connection's.
            connection.Break("it has stopped answering");
            Outcome = new(RangeState.Lost);
        }

        ended(this);
    }

    /// <summary>Tells the worker to stop. If the word is lost, it stops when no one has asked for a while.</summary>
    public async Task Cancel()
    {
        isCancelled = true;
        if (Outcome is null && !connection.IsBroken) await connection.Grain.Drop(id);
    }

    private async Task<Reply> Follow()
    {
        var request = range.Owner.Request;
        var order = Packing.Pack(new Order(id, build, request.Plan, [.. request.Parcels.Select(parcel => parcel.Hash)],
            range.First, range.Count, request.Sink is not null, Activity.Current?.Id));
        for (var sendings = 0; !isCancelled;)
        {
            var reply = Packing.Unpack<Reply>(await connection.Grain.Run(order));
            Volatile.Write(ref heard, Stopwatch.GetTimestamp());
            if (reply.State is RangeState.Lost && !isCancelled) connection.Break("it is leaving");
            if (reply.State is not (RangeState.Running or RangeState.Lacking)) return reply;
            Share = reply.Share;
            if (reply.Lacks is not { } lacks) continue;
            var objection = ++sendings > MostSendings ? "It does not keep what it is sent." : await Supply(request, lacks);
            if (objection is not null) return new(RangeState.Failed) { Failure = new(objection) };
        }

        return new(RangeState.Lost);
    }

    private async Task<string?> Supply(EnsembleRequest request, string[] lacks) =>
        Array.Find(await Task.WhenAll(request.Parcels.Where(parcel => lacks.Contains(parcel.Hash)).Select(connection.Send)),
            said => said is not null);
}
