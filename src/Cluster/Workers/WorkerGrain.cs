using System.Net;
using Orleans.Concurrency;
using PoissonPlatform.Cluster.Wire;

namespace PoissonPlatform.Cluster.Workers;

/// <summary>
/// A worker's door. A stateless worker is activated on the silo that a call comes in by and is in no directory, and a host
/// connects to each silo, so no call to a sound worker passes through a stalled one.
/// </summary>
[StatelessWorker(1), Reentrant]
internal sealed class WorkerGrain(NodeSettings settings, RangeQueue queue, ISimulationCache simulations, IMembershipTable members)
    : Grain, IWorkerGrain
{
    public Task<string> Build() => Task.FromResult(settings.Build);

    public Task<byte[]> Greet() => Task.FromResult(Packing.Pack(queue.Greeting));

    public async Task<string[]> Peers() =>
    [
        .. from member in (await members.ReadAllAsync(CancellationToken.None)).Members
           where member.Item1.Status == SiloStatus.Active
           select new IPEndPoint(member.Item1.SiloAddress.Endpoint.Address, member.Item1.ProxyPort).ToString(),
    ];

    public Task<string?> Take(string hash, byte[] parcel) => Task.Run(() =>
    {
        try
        {
            simulations.Take(hash, parcel);
            return null;
        }
        catch (Exception fault)
        {
            return (string?)Failure.Of(fault).Cause;
        }
    });

    public Task<byte[]> Run(byte[] order) => Task.Run(async () => Packing.Pack(await Answer(Packing.Unpack<Order>(order))));

    public Task Drop(Guid order)
    {
        queue.Drop(order);
        return Task.CompletedTask;
    }

    private async Task<Reply> Answer(Order order)
    {
        if (order.Build != settings.Build) return new(RangeState.Lost);
        var lacks = Array.FindAll(order.Parcels, hash => !simulations.Holds(hash));
        return lacks.Length > 0 ? new(RangeState.Lacking) { Lacks = lacks } : await queue.Ask(order);
    }
}
