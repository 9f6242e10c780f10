namespace PoissonPlatform.Plugins.Delays;

/// <summary>The members of a long tail, for whom rows would be wasted. Each lane keeps them in its own buffer.</summary>
internal sealed class DistantMembers(Law law, Spreads spreads, DelayBlock block)
{
    private readonly Lane[] lanes = new Lane[block.Lanes];
    private int occupied;

    public bool IsEmpty => occupied == 0;

    public double Count(int lane) => lanes[lane].Count;

    /// <inheritdoc cref="MemberBuffer.AdmitAt"/>
    public void AdmitAt(int lane, double entrance, ReadOnlySpan<double> values) =>
        Add(lane, 1).AdmitAt(TimeOf(lane), entrance, values);

    /// <inheritdoc cref="MemberBuffer.AdmitFrom"/>
    public void AdmitFrom(int lane, double count, int entrance, ReadOnlySpan<double> values, RandomStream stream) =>
        Add(lane, count).AdmitFrom(new(count, TimeOf(lane)), entrance, values, stream);

    /// <summary>Moves on one slice, and adds those who are due to each lane's count.</summary>
    public void Advance(Span<double> leaving)
    {
        for (var lane = 0; lane < leaving.Length; lane++)
        {
            if (lanes[lane].Count == 0) continue;
            lanes[lane].Slices++;
            var due = lanes[lane].Buffer!.Release(TimeOf(lane));
            leaving[lane] += due;
            Remove(lane, due);
        }
    }

    public void Withdraw(int lane, double count, RandomStream stream)
    {
        if (count == 0 || lanes[lane].Count == 0) return;
        lanes[lane].Buffer!.Withdraw(count, stream);
        Remove(lane, count);
    }

    public void Clear(int lane)
    {
        if (lanes[lane].Count == 0) return;
        lanes[lane].Buffer!.Clear();
        (lanes[lane].Count, lanes[lane].Slices) = (0, 0);
        occupied--;
    }

    public void Move(int from, int to)
    {
        Clear(to);
        (lanes[to], lanes[from]) = (lanes[from], lanes[to]);
    }

    public void Save(int lane, List<double> saved)
    {
        if (lanes[lane].Count > 0) saved.AddRange([lanes[lane].Count, lanes[lane].Slices, .. lanes[lane].Buffer!.Save()]);
    }

    public void Restore(int lane, ReadOnlySpan<double> saved)
    {
        Clear(lane);
        if (saved.IsEmpty) return;
        Add(lane, saved[0]).Restore(saved[2..]);
        lanes[lane].Slices = saved[1];
    }

    private double TimeOf(int lane) => lanes[lane].Slices * block.Step;

    private MemberBuffer Add(int lane, double count)
    {
        if (lanes[lane].Count == 0) occupied++;
        lanes[lane].Count += count;
        return lanes[lane].Buffer ??= new(law, spreads, block with { Start = 0 });
    }

    private void Remove(int lane, double count)
    {
        if (count < lanes[lane].Count) lanes[lane].Count -= count;
        else Clear(lane);
    }

    /// <summary>A buffer's time is the slices since it was last empty.</summary>
    private record struct Lane(MemberBuffer? Buffer, double Count, double Slices);
}
