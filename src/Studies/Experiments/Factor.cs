using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Studies.Experiments;

/// <summary>A parameter or start value that a study varies, with the values or the range that it may take.</summary>
/// <param name="Name">Whatever <c>--set</c> can set.</param>
public sealed record Factor(string Name)
{
    private const int MostLevels = 100_000;

    /// <summary>Its bounds, if it has any.</summary>
    public Interval? Range { get; init; }

    /// <summary>Its values, if they were listed or counted.</summary>
    public ImmutableArray<double> Levels { get; init; } = [];

    /// <summary>Whether equal ratios count as equal distances.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>Whether it takes only whole values.</summary>
    public bool Whole { get; init; }

    internal double Low => Range!.Value.Low;

    internal double High => Range!.Value.High;

    /// <summary>
    /// Reads <c>p</c>, <c>p=1,2,5</c> or <c>p=LOW:HIGH</c>, which may end in <c>:COUNT</c>, <c>:log</c> and <c>:whole</c>.
    /// </summary>
    /// <exception cref="FormatException">It is none of those.</exception>
    public static Factor Parse(string text)
    {
        var sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides[0] == "") throw new FormatException($"'{text}' has no name. Write NAME=LOW:HIGH.");
        if (sides is not [var name, var values]) return new(sides[0]);
        if (values.Contains(':')) return Ranged(name, values.Split(':', StringSplitOptions.TrimEntries));
        ImmutableArray<double> levels =
            [.. values.Split(',', StringSplitOptions.TrimEntries).Select(Typed.Finite).Distinct()];
        return new(name) { Levels = levels };
    }

    /// <summary>The value at a share of the way through its range. Each whole value has a part of the way to itself.</summary>
    internal double At(double share) => Math.Clamp(
        Whole ? Math.Round(Between(Logarithmic ? Low : Low - 0.5, Logarithmic ? High : High + 0.5, share)) + 0.0
            : Between(Low, High, share),
        Low, High);

    internal double ShareOf(double value) =>
        Logarithmic ? Math.Log(value / Low) / Math.Log(High / Low)
        : Whole ? (value - Low + 0.5) / (High - Low + 1) : (value - Low) / (High - Low);

    /// <summary>Evenly spaced values with both ends, rounded so that 0.3 is the number that one would type.</summary>
    internal ImmutableArray<double> Spaced(int count) =>
    [
        .. Enumerable.Range(0, count).Select(i => Between(Low, High, i / (count - 1.0)))
            .Select(value => Whole ? Math.Round(value) : Typed.Finite(Say.Number(value, 14))).Distinct(),
    ];

    /// <summary>Its value in the model as written and set, if that is one known number.</summary>
    internal double? ValueIn(Model model, RunSettings settings)
    {
        var set = Overrides.Apply(model, settings.Set);
        var scope = new Scope(set, countsAreWhole: false);
        return Members(set).Select(member => scope.AtStart(new Reference(member))).Distinct().ToList() is [var one] ? one : null;
    }

    /// <summary>Parts names that commas join, checks them against a model, and makes the start of a stock whole.</summary>
    internal static ImmutableArray<Factor> Checked(ImmutableArray<Factor> factors, Model model, RunSettings settings, string flag)
    {
        factors = [.. factors.SelectMany(factor => Typed.Split(factor.Name).Select(name => factor with { Name = name }))];
        if (factors.IsEmpty) throw new ModelException($"{flag} names nothing.");
        if (factors.GroupBy(factor => factor.Name).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new ModelException($"{flag}: '{twice.Key}' is given twice.");
        if (factors.FirstOrDefault(factor => factor.Range is { } range && !(range.Low < range.High)) is { } empty)
            throw new ModelException($"{flag}: the range of '{empty.Name}' must go from a lower value to a higher one.");
        Overrides.Apply(model, factors.ToDictionary(factor => factor.Name, _ => 0.0));

        var counted = model.States.Where(state => state.Kind == StateKind.Stock).Select(state => state.Name)
            .Concat(model.Stages.Select(stage => stage.Name)).ToHashSet();
        var areWhole = (settings.Method ?? model.Method) != Method.Ode;
        return [.. factors.Select(f => areWhole && f.Members(model).Any(counted.Contains) ? f.MadeWhole(flag) : f)];
    }

    /// <summary>Refuses a factor that has no range.</summary>
    internal static void RequireRanges(IEnumerable<Factor> factors, string flag, string because)
    {
        if (factors.FirstOrDefault(factor => factor.Range is null) is { } bare)
            throw new ModelException($"{flag}: {because}, so write {bare.Name}=LOW:HIGH.");
    }

    /// <summary>Such as "a = 1, b = 2".</summary>
    internal static string Describe(IEnumerable<Factor> factors, IEnumerable<double> values) =>
        string.Join(", ", factors.Zip(values, (factor, value) => $"{factor.Name} = {Say.Number(value)}"));

    /// <summary>The settings with each factor set to its value.</summary>
    internal static RunSettings Set(RunSettings settings, IEnumerable<Factor> factors, IEnumerable<double> values) =>
        settings with
        {
            Set =
            settings.Set.SetItems(factors.Zip(values, (factor, value) => KeyValuePair.Create(factor.Name, value)))
        };

    private static Factor Ranged(string name, string[] parts)
    {
        var (low, high) = (Typed.Finite(parts[0]), Typed.Finite(parts[1]));
        if (!(low < high) || !double.IsFinite(high - low))
            throw new FormatException($"the range of '{name}' must go from a lower value to a higher one.");
        var words = parts[2..].Select(part => part.ToLowerInvariant()).ToList();
        var factor =
            new Factor(name) { Range = new(low, high), Logarithmic = words.Remove("log"), Whole = words.Remove("whole") };
        if (factor.Logarithmic && low <= 0) throw new FormatException(
            $"the range of '{name}' is logarithmic, so it must lie above 0.");
        if (factor.Whole && !(double.IsInteger(low) && double.IsInteger(high)))
            throw new FormatException($"'{name}' is whole, so its bounds must be too.");
        return words switch
        {
            [] => factor,
            [var word] when int.TryParse(word, System.Globalization.CultureInfo.InvariantCulture, out var count)
                && count is >= 2 and <= MostLevels => factor with { Levels = factor.Spaced(count) },
            _ => throw new FormatException(
                $"after the range of '{name}' may come a number of values from 2 to {Say.Count(MostLevels)}, 'log' and 'whole', "
                + $"but not '{string.Join(':', words)}'."),
        };
    }

    private Factor MadeWhole(string flag) =>
        (Range is null ? Levels : [Low, High]).All(double.IsInteger)
            ? this with { Whole = true, Levels = [.. Levels.Select(level => Math.Round(level)).Distinct()] }
            : throw new ModelException($"{flag}: '{Name}' counts entities, so its values must be whole.");

    private IEnumerable<string> Members(Model model) =>
        new NameMatcher(model.Declarations.Select(declared => declared.Name)).Matching(Name, "There is no param or state named");

    private double Between(double low, double high, double share) =>
        share == 1 ? high : Logarithmic ? low * Math.Pow(high / low, share) : low + share * (high - low);
}
