using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>What a <see cref="MemberStage"/> holds, once for each seat of a block.</summary>
internal sealed class LaneStage(Situation situation, MemberStage twin, int seats)
{
    private readonly IGenerator generator = situation.Streams.Generator;
    private readonly ISampler sampler = situation.Streams.Sampler;
    private readonly (StreamState Stays, StreamState Withdrawals, double[] Values)[] held =
        new (StreamState, StreamState, double[])[seats];

    public Delay[] Delays { get; } = twin.Admissions.Create(seats);

    /// <summary>The number of the stage that is its target, or -1.</summary>
    public required int NextStage { get; init; }

    /// <summary>Begins the replication whose start values are in the situation.</summary>
    public void Start(int seat, long replication)
    {
        ref var own = ref held[seat];
        own.Stays = situation.Streams.First(twin.Stays, replication);
        own.Withdrawals = situation.Streams.First(twin.Withdrawals, replication);
        Delays[seat].Clear();
        var values = twin.Admissions.Values();
        values.CopyTo(own.Values ??= new double[values.Length], 0);
        if (twin.Self.Content > 0) Admit(seat, twin.Self.Content, situation.Now);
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
