using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>What a <see cref="MemberStage"/> holds, once for each seat of a block.</summary>
internal sealed class LaneStage(ReplicationState replication, MemberStage twin, int seats)
{
    private readonly IGenerator generator = replication.Streams.Generator;
    private readonly ISampler sampler = replication.Streams.Sampler;
    private readonly (StreamState Stays, StreamState Withdrawals, double[] Values)[] held =
        new (StreamState, StreamState, double[])[seats];

    public Delay[] Delays { get; } = twin.Admissions.Create(seats);

    /// <summary>The number of the stage that is its target, or -1.</summary>
    public required int NextStage { get; init; }

    /// <summary>Begins the replication whose start values are in the replication.</summary>
    public void Start(int seat, long number)
    {
        ref var own = ref held[seat];
        own.Stays = replication.Streams.First(twin.Stays, number);
        own.Withdrawals = replication.Streams.First(twin.Withdrawals, number);
        Delays[seat].Clear();
        var values = twin.Admissions.Values();
        values.CopyTo(own.Values ??= new double[values.Length], 0);
        if (twin.Self.Content > 0) Admit(seat, twin.Self.Content, replication.Now);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Admit(int seat, double count, double time)
    {
        ref var own = ref held[seat];
        Delays[seat].Admit(new Arrivals(count, time), own.Values, new RandomStream(generator, sampler, ref own.Stays));
    }

    public void Withdraw(int seat, double count) =>
        Delays[seat].Withdraw(count, new RandomStream(generator, sampler, ref held[seat].Withdrawals));
}
