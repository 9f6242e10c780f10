using System.Diagnostics;
using PoissonPlatform.Cluster.Wire;

namespace PoissonPlatform.Cluster.Dispatching;

/// <summary>One worker's attempt at a range. It goes on asking after the range while the job's own thread is held up.</summary>
internal sealed class Flight(Piece piece, Link link, string build)
{
    private const int MostSendings = 5;

    // A sound worker answers every second.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(4);

    private readonly Guid id = Guid.NewGuid();
    private long heard = Stopwatch.GetTimestamp();
    private volatile bool isRecalled;

    public Piece Piece => piece;

    public Link Link => link;

    public double Share { get; private set; }

    /// <summary>The last reply, once there is one.</summary>
    public Reply? Outcome { get; private set; }

    public bool IsRecalled => isRecalled;

    /// <summary>Whether the worker may have stalled or died, so that another should be given the range too.</summary>
    public bool IsSilent => Outcome is null && (link.IsBroken || Stopwatch.GetElapsedTime(Volatile.Read(ref heard)) > Silence);

    public async Task Fly(Action<Flight> land)
    {
        try
        {
            Outcome = await Follow();
        }
        catch (Exception)
        {
            // A model's errors come as replies, so whatever is thrown is the connection's.
            link.Break("it has stopped answering");
            Outcome = new(RangeState.Lost);
        }

        land(this);
    }

    /// <summary>Tells the worker to stop. If the word is lost, it stops when no one has asked for a while.</summary>
    public async Task Recall()
    {
        isRecalled = true;
        if (Outcome is null && !link.IsBroken) await link.Grain.Drop(id);
    }

    private async Task<Reply> Follow()
    {
        var errand = piece.Errand.Errand;
        var order = Packing.Pack(new Order(id, build, errand.Plan, [.. errand.Parcels.Select(parcel => parcel.Hash)],
            piece.First, piece.Count, errand.Sink is not null, Activity.Current?.Id));
        for (var sendings = 0; !isRecalled;)
        {
            var reply = Packing.Unpack<Reply>(await link.Grain.Run(order));
            Volatile.Write(ref heard, Stopwatch.GetTimestamp());
            if (reply.State is RangeState.Lost && !isRecalled) link.Break("it is leaving");
            if (reply.State is not (RangeState.Running or RangeState.Lacking)) return reply;
            Share = reply.Share;
            if (reply.Lacks is not { } lacks) continue;
            var objection = ++sendings > MostSendings ? "It does not keep what it is sent." : await Supply(errand, lacks);
            if (objection is not null) return new(RangeState.Failed) { Failure = new(objection) };
        }

        return new(RangeState.Lost);
    }

    private async Task<string?> Supply(Errand errand, string[] lacks) =>
        Array.Find(await Task.WhenAll(errand.Parcels.Where(parcel => lacks.Contains(parcel.Hash)).Select(link.Send)), said =>
            said is not null);
}
