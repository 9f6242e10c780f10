namespace PoissonPlatform.Verification;

/// <summary>Sends members through a realisation of each of a few stays, and watches when they come out.</summary>
internal sealed class DelayCheck(Exam exam, IDelayRealisation realisation)
{
    public const double Step = 0.125;
    private const double Entry = 8 * Step;
    public const int Members = 20_000;
    private const int MostMoves = 1_000_000;

    // The fixed stay falls between two slice ends, which a careless buffer rounds away.
    private static readonly (string Name, double[] Values)[] Stays = [("exponential", [2]), ("erlang", [3, 2]),
        ("uniform", [0, 8]), ("fixed", [0.3])];

    public void Run(PluginSet builtIn)
    {
        foreach (var (name, values) in Stays)
        {
            var stay = new Stay(name, DistributionCheck.Bind(builtIn.Require<IDistribution>(name, "distribution"), values),
                values);
            switch (Realise(stay))
            {
                case Compartments compartments:
                    exam.Check($"A stay of {name} length", () => Walk(compartments, stay));
                    break;
                case Timetable timetable:
                    exam.Check($"A stay of {name} length", () => Leaves(timetable, stay, withdrawn: 0));
                    exam.Check($"Withdrawing from a stay of {name} length",
                        () => Leaves(timetable, stay, withdrawn: Members / 2));
                    exam.Check($"Saving and clearing a stay of {name} length", () => Repeats(timetable, stay));
                    if (timetable.CreateColumns is { } create) new DelayColumnsCheck(exam, create, stay).Run();
                    break;
            }
        }
    }

    // The stays of all who leave until it is empty.
    private static double[] Drain(Delay delay)
    {
        List<double> stays = [];
        for (var moves = 0; delay.NextExit is var time and < double.PositiveInfinity; moves++)
        {
            var count = delay.Release(time);
            if (!double.IsInteger(count) || count < 0) throw new InvalidOperationException(Exam.Say($"Release gave {count}."));
            if (moves > MostMoves || stays.Count + count > 2 * Members) throw new InvalidOperationException("It never empties.");
            stays.AddRange(Enumerable.Repeat(time - Entry, (int)count));
        }

        return [.. stays];
    }

    private DelayForm? Realise(Stay stay)
    {
        try
        {
            return realisation.Realise(new(stay.Law, [.. stay.Values]) { Step = Step });
        }
        catch (Exception fault)
        {
            if (fault is not ModelException) exam.Check($"Realising a stay of {stay.Name} length", () => throw fault);
            return null;
        }
    }

    private FormattableString? Leaves(Timetable timetable, Stay stay, int withdrawn)
    {
        var lanes = timetable.Create(new(Lanes: 2, Start: 0, Step));
        var state = Fill(lanes[0], stay);
        var atOnce = lanes[0].Release(Entry);
        if (withdrawn > 0) lanes[0].Withdraw(withdrawn, exam.On(ref state));
        if (lanes[1].NextExit < double.PositiveInfinity) return $"members of one lane appeared in another";
        double[] stays = [.. Enumerable.Repeat(0.0, (int)atOnce), .. Drain(lanes[0])];
        if (stays.Length != Members - withdrawn) return $"of {Members - withdrawn} members, {stays.Length} came out";

        // Those who left at once could not be withdrawn, so they are thinned by the same share here.
        return stay.Misfit(stays[(int)(atOnce * withdrawn / (Members - atOnce))..], timetable.NeedsStep ? Step : 0);
    }

    private FormattableString? Repeats(Timetable timetable, Stay stay)
    {
        var lanes = timetable.Create(new(Lanes: 2, Start: 0, Step));
        Fill(lanes[0], stay);
        lanes[1].Restore(lanes[0].Save());
        var due = Drain(lanes[0]);
        if (Fit.Same(Drain(lanes[1]), due, "a restored delay lets members go at other times") is { } cause) return cause;
        Fill(lanes[0], stay);
        Fill(lanes[0], stay);
        return Fit.Same(Drain(lanes[0]), due, "a cleared delay differs from a new one");
    }

    private StreamState Fill(Delay delay, Stay stay)
    {
        var state = exam.Start();
        delay.Clear();
        delay.Admit(new(Members, Entry), stay.Values, exam.On(ref state));
        return state;
    }

    private FormattableString? Walk(Compartments compartments, Stay stay)
    {
        var ways = compartments.Passages.GroupBy(passage => passage.From)
            .ToDictionary(group => group.Key, group => group.ToArray());
        var (state, mean, stays) = (exam.Start(), stay.Law.Mean(stay.Values), new double[Members]);
        var stream = exam.On(ref state);
        for (var member = 0; member < Members; member++)
        {
            int? place = 0;
            for (var moves = 0; place is { } here; moves++)
            {
                if (here >= compartments.Count || moves > MostMoves || !ways.TryGetValue(here, out var exits))
                    return $"members never leave compartment {here}";
                var rate = exits.Sum(exit => exit.Rate);
                stays[member] += mean * stream.Exponential() / rate;
                var pick = stream.Uniform() * rate;
                place = exits.FirstOrDefault(exit => (pick -= exit.Rate) <= 0, exits[^1]).To;
            }
        }

        return compartments.Fit is null
            ? stay.Misfit(stays, slack: 0)
            : Fit.Mean(stays, mean, stays.Average(one => (one - mean) * (one - mean)));
    }
}
