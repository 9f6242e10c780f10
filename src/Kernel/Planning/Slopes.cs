using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Planning;

/// <summary>The levels that deterministic flows move, and how fast.</summary>
internal sealed class Slopes(Plan plan)
{
    /// <summary>The slots of the states that move, in name order.</summary>
    public int[] Slots { get; } = [.. MovingStates(plan).Select(plan.Scope.Slot)];

    public static IEnumerable<string> MovingStates(Plan plan) => plan.Model.Flows.Where(flow => flow.Timing is null)
        .SelectMany(flow => flow.Sources.Concat(flow.Targets)).Select(term => term.State).Distinct()
        .Order(StringComparer.Ordinal);

    /// <summary>The slope of each of <see cref="Slots"/>.</summary>
    public Wire[] Record(ExprCompiler compiler)
    {
        var slopes = Array.ConvertAll(Slots, _ => compiler.Tape.Constant(0));
        foreach (var flow in plan.Flows(null))
        {
            foreach (var (i, term) in flow.Sources.Concat(flow.Targets).Index())
            {
                ref var slope = ref slopes[Array.BinarySearch(Slots, plan.Scope.Slot(term.State))];
                var moved = compiler.Resolve(flow.Name) * compiler.Compile(term.Amount);
                slope = i < flow.Sources.Length ? slope - moved : slope + moved;
            }
        }

        return slopes;
    }

    /// <summary>Each slope as a + b × its own level, with a and b changed only by jumps; or null if one is not so.</summary>
    public static (Wire A, Wire B)[]? AsLinear(Wire[] slopes, Wire[] levels, Variation variation)
    {
        var lines = new (Wire, Wire)[slopes.Length];
        foreach (var (i, level) in levels.Index())
        {
            if (variation.Separate(slopes[i], part => part == level) is not { } terms) return null;
            var zero = level.Tape.Constant(0);
            lines[i] = (terms.GetValueOrDefault(level.Tape.Constant(1), zero), terms.GetValueOrDefault(level, zero));
        }

        return lines;
    }
}
