namespace PoissonPlatform.Plugins.Delays;

/// <summary>The buffers of a block's lanes, each with its own count of slices.</summary>
internal sealed class BufferColumns : DelayColumns
{
    private readonly Law law;
    private readonly DelayBlock block;
    private readonly MemberBuffer[] buffers;
    private readonly double[] slices;

    public BufferColumns(Law law, DelayBlock block)
    {
        (this.law, this.block) = (law, block with { Start = 0 });
        var spreads = new Spreads(law, this.block);
        buffers = [.. Enumerable.Range(0, block.Lanes).Select(_ => new MemberBuffer(law, spreads, this.block))];
        slices = new double[block.Lanes];
    }

    public override void Clear(int lane)
    {
        buffers[lane].Clear();
        slices[lane] = 0;
    }

    public override void Move(int from, int to) =>
        (buffers[to], buffers[from], slices[to]) = (buffers[from], buffers[to], slices[from]);

    public override void Advance(Span<double> leaving)
    {
        for (var lane = 0; lane < leaving.Length; lane++) leaving[lane] = buffers[lane].Release(++slices[lane] * block.Step);
    }

    public override void Admit(int first, ReadOnlySpan<double> counts, ReadOnlySpan<double> values, ISampler sampler,
        StreamColumn streams, Span<double> passing)
    {
        for (var i = 0; i < counts.Length; i++)
        {
            passing[i] = 0;
            if (counts[i] == 0) continue;
            var (stream, time) = (streams[i], slices[first + i] * block.Step);
            try
            {
                var own = values.Length == law.Arity ? values : values.Slice(i * law.Arity, law.Arity);
                buffers[first + i].Admit(new(counts[i], time), own, new(streams.Generator, sampler, ref stream));
                passing[i] = buffers[first + i].Release(time);
            }
            catch (DrawException refusal) when (block.Refuse is not null)
            {
                block.Refuse(first + i, refusal.Message);
            }

            streams[i] = stream;
        }
    }

    public override void Withdraw(ReadOnlySpan<double> counts, ISampler sampler, StreamColumn streams)
    {
        for (var lane = 0; lane < counts.Length; lane++)
        {
            if (counts[lane] == 0) continue;
            var stream = streams[lane];
            buffers[lane].Withdraw(counts[lane], new(streams.Generator, sampler, ref stream));
            streams[lane] = stream;
        }
    }

    public override double[] Save(int lane) => [slices[lane], .. buffers[lane].Save()];

    public override void Restore(int lane, ReadOnlySpan<double> saved)
    {
        slices[lane] = saved[0];
        buffers[lane].Restore(saved[1..]);
    }

    public override void Branch(int lane) => buffers[lane].Branch();
}
