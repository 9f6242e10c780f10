namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>
/// One replication, simulated as plainly as docs/method.md reads, with no code of the kernel or its plugins. The model needs an
/// end time, and its start values may read only what stands above them.
/// </summary>
internal sealed class OracleReplication
{
    private const double LongestStep = 0.25, SameInstant = 1e-9, HazardTolerance = 1e-6;
    private readonly Dictionary<string, Holder> holders = [];
    private readonly List<OracleFlow> ssaFlows = [];
    private readonly List<OracleStage> stages = [];
    private readonly List<OracleQueue> queues = [];
    private readonly List<OracleEvent> events = [];
    private readonly OdeSystem ode = new();
    private readonly Model model;
    private readonly TextbookSampler sampler;
    private readonly Evaluator evaluator;
    private readonly MeanGuard guard;
    private readonly Func<double> stop;
    private readonly double start, end, dt;

    // The SSA flows' total rate runs this down from an exponential draw. One of them fires at 0.
    private readonly Variable hazardLeft = new();
    private double sliceEnd;

    /// <summary>With <paramref name="allBySsa"/>, it follows <c>--method ssa</c> in place of the <c>by</c> clauses.</summary>
    public OracleReplication(Model model, bool allBySsa, TextbookSampler sampler)
    {
        (this.model, this.sampler, evaluator) = (model, sampler, new Evaluator(model, ode, sampler));
        (start, end) = (Value(model.Time.Start), Value(model.Time.End!));
        dt = allBySsa ? double.PositiveInfinity : Value(model.Time.Step ?? double.PositiveInfinity);
        (ode.Time, sliceEnd) = (start, Math.Min(start + dt, end));

        // A parameter or a noise is a level that only events change.
        foreach (var parameter in model.Parameters) Declare(parameter.Name, new Holder { IsLevel = true }, parameter.Value);
        foreach (var noise in model.Noises) Declare(noise.Name, new Holder { IsLevel = true }, noise.Value);
        foreach (var (name, kind, value) in model.States) Declare(name, new Holder { IsLevel = kind == StateKind.Level }, value);
        foreach (var stage in model.Stages) AddStage(stage, allBySsa || stage.Realisation == "entities");
        foreach (var queue in model.Queues)
        {
            queues.Add(new OracleQueue(queue, evaluator, ode, Find));
            holders[queue.Name] = queues[^1];
        }

        guard = new MeanGuard(AddFlows(allBySsa), sampler);
        var redraws = model.Noises.Select(n => new ModelEvent(new Every(n.Interval), [new Assignment(n.Name, n.Value)]));
        events.AddRange(redraws.Concat(model.Events).Select(declared => new OracleEvent(declared, evaluator, ode, Find)));
        stop = evaluator.Reader(model.StopWhen ?? 0);
    }

    /// <summary>The outputs, then the recorded values at each time of the grid. After a stop they stay as they were.</summary>
    public double[] Run(RunShape shape)
    {
        Expr Formula(string name) => model.Outputs.FirstOrDefault(output => output.Name == name)?.Value ?? new Reference(name);
        var outputs = shape.Outputs.Select(Formula).Select(evaluator.Reader).ToArray();
        var recorded = shape.Recorded.Select(name => evaluator.Reader(new Reference(name))).ToArray();
        var path = new List<double>();
        DoAllThatIsDue();
        foreach (var time in shape.Grid)
        {
            RunUntil(time);
            path.AddRange(recorded.Select(read => read()));
        }

        RunUntil(end);
        return [.. outputs.Select(read => read()), .. path];
    }

    private double Value(Expr expression) => evaluator.Reader(expression)();

    // No name is the world outside the model.
    private Holder Find(string? name) => name is null ? new Holder { IsLevel = true } : holders[name];

    private bool IsDue(double time) => time <= ode.Time + SameInstant;

    private void Declare(string name, Holder holder, Expr startValue)
    {
        (holders[name], evaluator.Names[name]) = (holder, () => holder.Content.Value);
        holder.Give(Value(startValue));
    }

    private void AddStage(Stage stage, bool isExact)
    {
        var stay = evaluator.Reader(stage.Sojourn);
        double ExitTime() => isExact ? ode.Time + stay() : Rounded(ode.Time + stay());
        stages.Add(new OracleStage(ExitTime, () => Find(stage.Target), sampler));
        Declare(stage.Name, stages[^1], stage.Start);
    }

    // A buffer lets a member out at the slice end before or after its time, so that the mean is kept. Now counts as an end.
    private double Rounded(double exit)
    {
        var endBefore = start + Math.Floor((exit - start) / dt) * dt;
        var (early, late) = (Math.Max(endBefore, ode.Time), endBefore + dt);
        return sampler.Uniform() * (late - early) < exit - early ? late : early;
    }

    // Gives the sliced flows.
    private List<OracleFlow> AddFlows(bool allBySsa)
    {
        var (sliced, slopes) = (new List<OracleFlow>(), new List<(string Level, Expr Term)>());
        foreach (var flow in model.Flows.OrderBy(flow => flow.Name, StringComparer.Ordinal))
        {
            Term[] terms = [.. flow.Sources, .. flow.Targets];
            if (flow.Timing is null && terms.All(term => Find(term.State).IsLevel && term.Amount is not Draw))
            {
                slopes.AddRange(flow.Sources.Select(term => (term.State, -term.Amount * flow.Rate)));
                slopes.AddRange(flow.Targets.Select(term => (term.State, term.Amount * flow.Rate)));
                ode.Add(evaluator.Totals[flow.Name], evaluator.Reader(flow.Rate));
            }
            else
            {
                (allBySsa || flow.Timing == FlowTiming.Ssa ? ssaFlows : sliced).Add(new OracleFlow(flow, evaluator, Find));
            }
        }

        foreach (var level in slopes.GroupBy(slope => slope.Level, slope => slope.Term))
        {
            ode.Add(Find(level.Key).Content, evaluator.Reader(level.Aggregate((a, b) => a + b)));
        }

        foreach (var flow in sliced) ode.Add(flow.Mean, flow.Rate);
        ode.Add(hazardLeft, () => -TotalSsaRate());
        hazardLeft.Value = sampler.Exponential();
        return sliced;
    }

    private double TotalSsaRate()
    {
        var total = 0.0;
        foreach (var flow in ssaFlows) total += flow.Rate();
        return total;
    }

    private void RunUntil(double time)
    {
        while (!IsDue(time) && stop() == 0)
        {
            var next = Math.Min(time, Math.Min(sliceEnd, ode.Time + LongestStep));
            foreach (var stage in stages) next = Math.Min(next, stage.Due);
            foreach (var queue in queues) next = Math.Min(next, queue.Due);
            foreach (var each in events) next = Math.Min(next, each.Due);
            foreach (var breakpoint in evaluator.Breakpoints) next = IsDue(breakpoint) ? next : Math.Min(next, breakpoint);
            Integrate(next);
            RaisePeaks();
            DoAllThatIsDue();
            RaisePeaks();
        }
    }

    // One step, cut short where an SSA flow fires (by secants) or a condition turns true (by bisection).
    private void Integrate(double until)
    {
        var (from, hazard) = (ode.Time, hazardLeft.Value);
        ode.BeginStep();
        ode.StepTo(until);
        while (hazardLeft.Value < -HazardTolerance) ode.StepTo(from + (ode.Time - from) * hazard / (hazard - hazardLeft.Value));
        if (!HasConditionTurnedTrue()) return;
        for (until = ode.Time; until - from > SameInstant / 2;)
        {
            ode.StepTo((from + until) / 2);
            (from, until) = HasConditionTurnedTrue() ? (from, ode.Time) : (ode.Time, until);
        }

        ode.StepTo(until);
    }

    private bool HasConditionTurnedTrue() => stop() != 0 || events.Exists(each => each.HasTurnedTrue);

    private void RaisePeaks()
    {
        foreach (var (peak, watched) in evaluator.Peaks) peak.Value = Math.Max(peak.Value, watched());
    }

    // The order of "One clock" in docs/method.md. After each jump the search begins again from the top.
    private void DoAllThatIsDue()
    {
        while (true)
        {
            if (IsDue(sliceEnd)) EndSlice();
            else if (stages.Count > 0 && stages.Find(each => IsDue(each.Due)) is { } stage) stage.LetOneOut();
            else if (hazardLeft.Value <= HazardTolerance) FireSsaFlow();
            else if (queues.Count > 0 && queues.Find(each => IsDue(each.Due)) is { } queue) queue.Act();
            else if (events.Count > 0 && DueEvent() is { } due) due.Fire();
            else return;
        }
    }

    private OracleEvent? DueEvent()
    {
        foreach (var each in events) each.ReadCondition();
        return events.Find(each => IsDue(each.Due));
    }

    private void EndSlice()
    {
        sliceEnd = IsDue(end) ? double.PositiveInfinity : Math.Min(sliceEnd + dt, end);
        guard.EndSlice();
    }

    private void FireSsaFlow()
    {
        var left = sampler.Uniform() * TotalSsaRate();
        var flow = ssaFlows.Find(each => (left -= each.Rate()) < 0);
        flow?.Take(1);
        flow?.Give(1);
        hazardLeft.Value = sampler.Exponential();
    }
}
