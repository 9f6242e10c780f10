namespace PoissonPlatform.Plugins.Delays;

/// <summary>The values that an argument may take.</summary>
internal enum Domain
{
    Finite,
    NotNegative,
    Positive,
    Probability,
    Whole,
    Count,
    PositiveCount,
}

/// <summary>One named argument of a distribution.</summary>
internal sealed record Slot(string Name, Domain Domain = Domain.Finite)
{
    /// <summary>For each slot, where its argument stands in the call; or null if the call does not fit.</summary>
    public static int[]? Match(Slot[] slots, DistributionCall call)
    {
        if (call.Arguments.Length != slots.Length) return null;
        var positions = new int[slots.Length];
        Array.Fill(positions, -1);
        for (var i = 0; i < slots.Length; i++)
        {
            if (call.Arguments[i].Name is not { } name) continue;
            var slot = 0;
            while (slot < slots.Length && slots[slot].Name != name) slot++;
            if (slot == slots.Length || positions[slot] >= 0) return null;
            positions[slot] = i;
        }

        // Arguments with no name fill the slots that are left, in order.
        for (int i = 0, slot = 0; i < slots.Length; i++)
        {
            if (call.Arguments[i].Name is not null) continue;
            while (positions[slot] >= 0) slot++;
            positions[slot] = i;
        }

        return positions;
    }

    /// <summary>Says why a call fits none of a distribution's forms.</summary>
    public static ModelException Mismatch(string distribution, string usage, IEnumerable<Slot> slots, DistributionCall call)
    {
        var known = slots.Select(slot => slot.Name).Distinct().ToList();
        var given = call.Arguments.Select(argument => argument.Name).OfType<string>().ToList();
        var cause = given.Find(name => !known.Contains(name)) is { } unknown
            ? $"has no argument named '{unknown}'.{Spelling.Suggest(unknown, known)}"
            : given.Find(name => given.IndexOf(name) != given.LastIndexOf(name)) is { } twice
            ? $"is given '{twice}' twice."
            : given.Count > 0
            ? $"does not take ({string.Join(", ", call.Arguments.Select(argument => argument.Name ?? "_"))})."
            : $"does not take {call.Arguments.Length} argument{(call.Arguments.Length == 1 ? "" : "s")}.";
        return new ModelException($"'{distribution}' {cause} Write {usage}.");
    }

    public string? Refuse(double value)
    {
        var whole = value == Math.Floor(value) && Math.Abs(value) <= Limits.Count;
        var fault = !double.IsFinite(value) ? "is not a finite number" : Domain switch
        {
            Domain.NotNegative or Domain.Count when value < 0 => "is negative",
            Domain.Positive or Domain.PositiveCount when value <= 0 => "is not above 0",
            Domain.Probability when value is < 0 or > 1 => "is not between 0 and 1",
            Domain.Whole or Domain.Count or Domain.PositiveCount when !whole => "is not a whole number within 2^53",
            _ => null,
        };
        return fault is null ? null : $"the {Name} {ExprText.Write(value)} {fault}";
    }

    /// <summary>The refusal of two ends that are the wrong way round, or null.</summary>
    public static string? Ordered(double low, double high) =>
        low <= high ? null : $"the low end {ExprText.Write(low)} is above the high end {ExprText.Write(high)}";
}
