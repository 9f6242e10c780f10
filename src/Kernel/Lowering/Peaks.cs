using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>
/// Keeps each <c>peak</c>'s record up to date. An event does it for an input that only jumps; the motion, for any other.
/// </summary>
internal static class Peaks
{
    private static readonly string Prefix = Hidden.Name("record of ");

    /// <summary>The hidden level that holds the greatest value of a hidden formula.</summary>
    public static string Record(Reference input) => Prefix + input.Name;

    public static bool IsRecord(Expr expr) => expr is Reference read && read.Name.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>The records whose inputs change between jumps, or those whose inputs do not, in name order.</summary>
    public static IEnumerable<(string Record, Reference Input)> Of(Plan plan, bool varying) => plan.Model.States
        .Select(state => state.Name).Where(name => IsRecord(new Reference(name))).Order(StringComparer.Ordinal)
        .Select(name => (name, Input: new Reference(name[Prefix.Length..]))).Where(peak => plan.Varies(peak.Input) == varying);

    public static Plan Lower(Plan plan)
    {
        var raises = Of(plan, varying: false).Select(peak => new ModelEvent(
            new When(peak.Input > new Reference(peak.Record), FiresAtStart: true),
            [new Assignment(peak.Record, new Call(Function.Max, new Reference(peak.Record), peak.Input))])
        { Name = peak.Record })
                .ToList();
        return raises.Count == 0 ? plan : plan with { Model = plan.Model with { Events = [.. plan.Model.Events, .. raises] } };
    }
}
