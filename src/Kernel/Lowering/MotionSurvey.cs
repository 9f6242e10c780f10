using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>Finds what of a model's motion between jumps can be followed in vectors, and words why the rest cannot.</summary>
internal sealed class MotionSurvey
{
    private const int MostLevels = 500;

    /// <summary>An explicit method takes about this many steps over a run in which a level relaxes so often.</summary>
    private const double MostRelaxations = 1e5;

    private static readonly OpaqueFunction Past = _ => 0;

    private readonly HashSet<Wire> surveyed = [];
    private readonly Plan plan;
    private readonly Slopes slopes;
    private readonly ExprCompiler compiler;
    private readonly Wire[] levels;
    private readonly Variation variation;

    public MotionSurvey(Plan plan)
    {
        (this.plan, slopes, compiler) = (plan, new Slopes(plan), new LagAsCall(plan.Scope));
        levels = Array.ConvertAll(slopes.Slots, slot => compiler.Tape.Load(new Address(slot)));
        variation = new Variation(compiler.Compile(new Now()), levels);
    }

    /// <summary>Whether each level follows x' = a + b x between jumps.</summary>
    public bool IsLinear => Slopes.AsLinear(slopes.Record(compiler), levels, variation) is not null;

    private bool HasFixedStep => plan.Settings.Integrator is Integrator.Euler or Integrator.Rk4;

    /// <summary>Why every lane needs the general solver all the time, or null.</summary>
    public SlowPart? WhySolver()
    {
        const string Alone = "the levels of each replication are integrated alone";
        if (plan.Model.Formulas.FirstOrDefault(formula => formula.Value is Call { Function: Function.Lag }) is { } lag)
            return new("lag", "each replication keeps its own past, so its levels are integrated alone", lag.Place);
        if (levels.Length == 0) return null;
        if (plan.Settings.Integrator is { } chosen and not Integrator.Adaptive)
            return new($"integrator {chosen.ToString().ToLowerInvariant()}", $"with it, {Alone}", null);
        return levels.Length > MostLevels ? new($"{levels.Length} levels", $"past {MostLevels}, {Alone}", null) : null;
    }

    /// <summary>Whether a rate is a sum of functions of the time alone, each times a factor that only jumps.</summary>
    public bool IsSeparable(Flow flow) => !HasFixedStep && compiler.CompileRate(flow.Rate, plan.Timeline.Step!.Value) is var rate
        && !variation.HasCalls([rate]) && variation.Separate(rate, part => variation.Of(part) == Drivers.Time) is not null;

    /// <summary>Why an SSA flow whose rate changes between jumps cannot be thinned, as a clause; or null.</summary>
    public string? WhyNotThinned(Flow flow)
    {
        var rate = compiler.Compile(flow.Rate);
        if (plan.Method is not (null or Method.Ssa)) return "the method follows it one replication at a time";
        if (plan.Settings.Coupled) return "scenarios are coupled";
        if (HasFixedStep) return "the integrator has a fixed step";
        if (variation.HasCalls([rate])) return "it reads the past, calls C#, or shares draws with another flow";
        if (!variation.Of(rate).HasFlag(Drivers.Levels)) return null;
        return WhySolver() is not null ? "it reads a level that the general solver moves" : WhyLevelsHaveNoBounds;
    }

    /// <summary>
    /// What in a rate is called lane by lane, or null. A part that it shares with an earlier rate is named once.
    /// </summary>
    public string? CallPerLane(Flow flow)
    {
        var isTabulated = flow.Timing == FlowTiming.Poisson && !plan.IsIntegrated(flow);
        var wires = Wire.InOrder([compiler.Compile(flow.Rate)], wire => !surveyed.Add(wire)
            || (isTabulated && variation.Of(wire) == Drivers.Time));
        return wires.Where(wire => wire.IsPerLane && wire.Call?.Function != Past).Select(wire =>
            wire.Table is not null ? "a table with two axes" : wire.Call is not null ? "a call into C#"
                : $"'{wire.Node.Function.ToString().ToLowerInvariant()}'").FirstOrDefault();
    }

    private string? WhyLevelsHaveNoBounds => field ??= slopes.Record(compiler) switch
    {
        _ when !plan.Model.Facilities.IsEmpty => "it reads a level, and a process may wait for a condition on one",
        var all when variation.Switches(all).Any() || HasVaryingConditions() =>
            "it reads a level, and a peak, or a condition on the time or a level, must be located",
        var all when !IsLinear && IsStiff(all) => "it reads a level, and the levels are stiff",
        _ => null,
    };

    private bool HasVaryingConditions() => Peaks.Of(plan, varying: true).Any()
        || plan.Model.Events.Select(e => (e.Trigger as When)?.Condition).Append(plan.Model.StopWhen)
            .Concat(plan.Model.Queues.Select(queue => queue.Servers)).Any(test => test is not null && plan.Varies(test));

    /// <summary>Whether some level responds to itself very fast at the start. A value that is drawn counts as 1.</summary>
    private bool IsStiff(Wire[] all)
    {
        double[] values =
            [plan.Timeline.Start, .. plan.Scope.SlotNames.Skip(1).Select(name => plan.Scope.AtStart(new Reference(name)) ?? 1)];
        var routine = new Routine(compiler.Tape, all, values);
        var (before, span) = (routine.Run().ToArray(), plan.Timeline.IsEndless ? 1 : plan.Timeline.End - plan.Timeline.Start);
        return slopes.Slots.Index().Any(level =>
        {
            var (start, nudge) = (values[level.Item], 1e-6 * Math.Max(Math.Abs(values[level.Item]), 1e-3));
            values[level.Item] += nudge;
            var response = (before[level.Index] - routine.Run()[level.Index]) / nudge;
            values[level.Item] = start;
            return response * span > MostRelaxations;
        });
    }

    private sealed class LagAsCall(Scope scope) : ExprCompiler(new Tape(), scope)
    {
        protected override Wire Unsupported(Expr expr) => Tape.Invoke(Past, Time());
    }
}
