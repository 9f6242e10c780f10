namespace PoissonPlatform.Verification;

/// <summary>Sends members through the column form of one stay, as a crowd and a few at a time.</summary>
internal sealed class DelayColumnsCheck(Exam exam, Func<DelayBlock, DelayColumns> create, Stay stay)
{
    private const double Step = DelayCheck.Step;
    private const int Members = DelayCheck.Members, Few = 5;

    // The watched lane lies past a whole vector of others.
    private const int Lanes = 11, Watched = 9;

    // None of the checked stays is this long once in 1e20.
    private const int Slices = 1000;

    public void Run()
    {
        exam.Check($"A crowd with a stay of {stay.Name} length, in columns", () => Leaves(Members, withdrawn: 0));
        exam.Check($"Few arrivals with a stay of {stay.Name} length, in columns", () => Leaves(Few, withdrawn: 0));
        exam.Check($"Withdrawing from a stay of {stay.Name} length, in columns", () => Leaves(Members, withdrawn: Members / 2));
        exam.Check($"The lanes of a stay of {stay.Name} length, in columns", KeepsLanesApart);
        exam.Check($"Saving, moving and clearing a stay of {stay.Name} length, in columns", Repeats);
    }

    // One lane's exits at each slice end from the next.
    private static double[] Drain(DelayColumns columns, int lanes, int lane)
    {
        double[] leaving = new double[lanes], exits = new double[Slices];
        for (var slice = 0; slice < Slices; slice++)
        {
            columns.Advance(leaving);
            exits[slice] = leaving[lane];
            if (!double.IsInteger(exits[slice]) || exits[slice] is < 0 or > 2 * Members)
                throw new InvalidOperationException(Exam.Say($"Advance gave {exits[slice]}."));
        }

        return exits;
    }

    private DelayColumns Create(int lanes)
    {
        var columns = create(new(lanes, Start: 0, Step) { Refuse = (_, cause) => throw new DrawException(cause) });
        for (var lane = 0; lane < lanes; lane++) columns.Clear(lane);
        return columns;
    }

    private double Admit(DelayColumns columns, int lane, double count, StreamColumn stream)
    {
        Span<double> passing = [double.NaN];
        columns.Admit(lane, [count], stay.Values, exam.Sampler, stream, passing);
        return passing[0];
    }

    private FormattableString? Leaves(int batch, int withdrawn)
    {
        var (columns, atOnce) = (Create(1), 0.0);
        var stream = exam.Column(1);
        for (var admitted = 0; admitted < Members; admitted += batch) atOnce += Admit(columns, 0, batch, stream);
        if (withdrawn > 0) columns.Withdraw([withdrawn], exam.Sampler, stream);
        double[] stays =
            [.. Drain(columns, 1, 0).Prepend(atOnce).SelectMany((count, k) => Enumerable.Repeat(k * Step, (int)count))];
        if (stays.Length != Members - withdrawn) return $"of {Members - withdrawn} members, {stays.Length} came out";

        // Those who left at once could not be withdrawn, so they are thinned by the same share here.
        return stay.Misfit(stays[(int)(atOnce * withdrawn / (Members - atOnce))..], Step);
    }

    private FormattableString? KeepsLanesApart()
    {
        DelayColumns block = Create(Lanes), single = Create(1);
        StreamColumn streams = exam.Column(Lanes), own = exam.Column(Lanes).Slice(Watched, 1);
        var room = new double[Lanes];
        block.Advance(room);
        for (var round = 0; round < Lanes; round++)
        {
            double[] counts = [.. Enumerable.Range(round, Lanes).Select(turn => Math.Floor(Math.Pow(2.5, turn % Lanes)) - 1)];
            block.Admit(0, counts, stay.Values, exam.Sampler, streams, room);
            if (Admit(single, 0, counts[Watched], own) != room[Watched]) return $"a lane among others differs from one alone";
            double[] taken = [.. counts.Zip(room, (count, gone) => Math.Floor((count - gone) / 3))];
            block.Withdraw(taken, exam.Sampler, streams);
            single.Withdraw([taken[Watched]], exam.Sampler, own);
        }

        return streams[Watched] != own[0]
            ? (FormattableString)$"a lane among others differs from one alone in its stream"
            : Fit.Same(Drain(block, Lanes, Watched), Drain(single, 1, 0), "a lane among others differs from one alone");
    }

    private FormattableString? Repeats()
    {
        var due = GoOn(Filled(Create(Lanes)), Watched);
        var (restored, moved) = (Create(Lanes), Filled(Create(Lanes)));
        restored.Advance(new double[Lanes]);
        Admit(restored, 0, Few, exam.Column(1));
        restored.Restore(0, moved.Save(Watched));
        moved.Move(Watched, 0);
        return Fit.Same(GoOn(restored, 0), due, "a restored lane lets members go at other times")
            ?? Fit.Same(GoOn(moved, 0), due, "a moved lane lets members go at other times")
            ?? Fit.Same(GoOn(Filled(Filled(Create(Lanes))), Watched), due, "a cleared lane differs from a new one");
    }

    private DelayColumns Filled(DelayColumns columns)
    {
        var stream = exam.Column(1);
        columns.Clear(Watched);
        Admit(columns, Watched, Members, stream);
        Admit(columns, Watched, Few, stream);
        columns.Advance(new double[Lanes]);
        return columns;
    }

    // More arrivals show whether any numbers that were drawn ahead have been kept.
    private double[] GoOn(DelayColumns columns, int lane)
    {
        Admit(columns, lane, Few, exam.Column(2).Slice(1, 1));
        return Drain(columns, Lanes, lane);
    }
}
