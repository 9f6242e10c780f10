using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>The deterministic flows as differential equations. They are evaluated in the replication's own values.</summary>
internal sealed class LevelEquations : IOdeSystem
{
    private readonly ReplicationState replication;
    private readonly Switchboard board;
    private readonly double[] values;
    private readonly ImmutableArray<Flow> flows;
    private readonly Routine rates;
    private readonly int[] varyingEffects;
    private readonly Stoichiometry stoichiometry;
    private string? fault;
    private Place? faultPlace;

    /// <param name="replication">The replication.</param>
    /// <param name="switched">Whether rates read switches. A fixed step takes each rate as it finds it.</param>
    public LevelEquations(ReplicationState replication, bool switched)
    {
        (this.replication, board, values) = (replication, replication.Switchboard, replication.Values);
        flows = replication.Plan.Flows(null);
        Names = [.. Slopes.MovingStates(replication.Plan)];
        Slots = [.. Names.Select(replication.Plan.Scope.Slot)];
        var compiler = switched ? board.Compiler : new LagCompiler(replication);
        var effects = Effects(compiler);
        stoichiometry = new([.. effects.Select(e => new Effect(e.Flow, e.State, e.Amount.Constant ?? 0))], Slots.Length);
        varyingEffects = [.. Enumerable.Range(0, effects.Count).Where(e => effects[e].Amount.Constant is null)];
        Wire[] results = [.. flows.Select(flow => compiler.Resolve(flow.Name)), .. varyingEffects.Select(e => effects[e].Amount)];
        rates = new Routine(compiler.Tape, results, values);
        Stocks = new RealStocks(stoichiometry, [.. Names.Select(replication.Plan.Scope.IsCounted)], flows.Length);

        var callees = new Listing(compiler.Tape, [.. results.Select(result => (result, default(Address)))])
            .Invocations.Select(call => call.Function.Target).ToList();
        foreach (var used in callees.OfType<Switch>()) used.Steers = true;
        ReadsPast = callees.Any(callee => callee is History);
        SwitchedRates = switched ? results : [];
        IsConstant = switched && !results.Any(board.Compiler.Varies) && callees.OfType<Switch>().All(used => used.IsExact);
    }

    /// <summary>The states that move, in name order.</summary>
    public ImmutableArray<string> Names { get; }

    public int[] Slots { get; }

    public RealStocks Stocks { get; }

    public IEnumerable<int> Reads => rates.Reads;

    public bool ReadsPast { get; }

    /// <summary>The rates and varying amounts, on the switchboard's tape. There are none under a fixed step.</summary>
    public IReadOnlyList<Wire> SwitchedRates { get; }

    /// <summary>Whether the derivatives change only where something jumps or a switch flips.</summary>
    public bool IsConstant { get; }

    /// <summary>Puts a time and a state into the replication.</summary>
    public void Show(double time, ReadOnlySpan<double> state) => Show(time, state, Stocks.Floors);

    public void Derive(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        Show(time, state, Stocks.RateFloors);
        var fresh = Sum(slope);
        if (!AreFinite(slope))
        {
            Show(time, state);
            fresh = Retry(slope);
        }

        Stocks.Ration(state, fresh, slope);
    }

    /// <summary>The error for a step that failed.</summary>
    public SimulationException Fail(StepResult result, int culprit)
    {
        if (result == StepResult.NotFinite && fault is not null) return replication.Fail(fault, faultPlace);
        var (state, fresh) = (replication.Plan.Scope[Names[culprit]], rates.Run());
        var fastest = stoichiometry.On(culprit).ToArray().OrderByDescending(e => Math.Abs(e.Amount * fresh[e.Flow])).Select(e =>
            flows[e.Flow]).FirstOrDefault();
        var moved = $"{Site.Of(state)}, now {Site.Show(values[Slots[culprit]])}";
        var subject = fastest is null ? moved : $"{moved}, under {Site.Of(fastest)}";
        return replication.Fail(
            result == StepResult.NotFinite ? $"{subject}, does not stay finite"
                : $"the step size collapses: {subject}, changes too fast to follow",
            (fastest ?? state).Place);
    }

    /// <summary>Forgets the values that earlier tries found not to be finite.</summary>
    public void Forgive() => fault = null;

    private static bool AreFinite(ReadOnlySpan<double> slope)
    {
        var sum = 0.0;
        foreach (var value in slope) sum += value * 0;
        return sum == 0;
    }

    private void Show(double time, ReadOnlySpan<double> state, double[] floors)
    {
        var slots = Slots;
        values[Scope.TimeSlot] = time;
        for (var i = 0; i < slots.Length; i++) values[slots[i]] = state[i] < floors[i] ? floors[i] : state[i];
    }

    private double[] Sum(Span<double> slope)
    {
        var fresh = rates.Run();
        for (var k = 0; k < varyingEffects.Length; k++) stoichiometry.Effects[varyingEffects[k]].Amount = fresh[flows.Length + k];
        stoichiometry.Sum(fresh, slope);
        return fresh;
    }

    // A locked branch may have no value past its switch, as in if(x > 0, sqrt(x), 0). The switches then answer for themselves.
    private double[] Retry(Span<double> slope)
    {
        (var reading, board.Reading) = (board.Reading, Reading.Live);
        var fresh = Sum(slope);
        board.Reading = reading;
        if (fault is not null || !Array.TrueForAll(Slots, slot => double.IsFinite(values[slot]))) return fresh;
        foreach (var (f, _, amount) in stoichiometry.Effects)
        {
            if (double.IsFinite(amount) && double.IsFinite(fresh[f])) continue;
            var what = double.IsFinite(amount) ? $"has the rate {Site.Show(fresh[f])}" : $"moves the amount {Site.Show(amount)}";
            (fault, faultPlace) = ($"{Site.Of(flows[f])} {what}", flows[f].Place);
            break;
        }

        return fresh;
    }

    // A state on both sides of a flow has one effect: the difference.
    private List<(int Flow, int State, Wire Amount)> Effects(ExprCompiler compiler)
    {
        var index = Names.Select((name, i) => (name, i)).ToDictionary();
        IEnumerable<(int, int State, Wire)> Of(Flow flow, int f) =>
            flow.Targets.Select(term => (term.State, Amount: compiler.Compile(term.Amount).Number))
            .Concat(flow.Sources.Select(term => (term.State, Amount: -compiler.Compile(term.Amount).Number)))
            .GroupBy(term => term.State, term => term.Amount).Select(terms =>
            (f, index[terms.Key], terms.Aggregate((a, b) => a + b)));
        return [.. flows.SelectMany(Of).OrderBy(effect => effect.State)];
    }
}
