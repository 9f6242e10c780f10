using System.Globalization;
using System.Text.RegularExpressions;

namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Spells a model's names: bare where that reads back the same, and otherwise in backticks.</summary>
internal sealed partial class NameText
{
    private readonly Dictionary<string, string> spellings = [];
    private readonly HashSet<string> hidden;

    public NameText(Model model)
    {
        var draws = model.Expressions().SelectMany(each => each.Expr.Walk()).OfType<Draw>().Select(draw => draw.Distribution)
            .ToHashSet();
        hidden = [.. model.Tables.Select(table => table.Name.Split('[')[0])
            .Where(name => draws.Contains(name) || CallLowering.IsBuiltIn(name))];
        var names = model.Declarations.Concat(model.Outputs).Select(declaration => declaration.Name).Distinct().ToList();
        var arrays = names.Select(name => ElementName().Match(name)).Where(match => match.Success)
            .GroupBy(match => match.Groups["array"].Value, match => match.Groups["members"].Value.Split(','))
            .Where(IsRegular).ToList();
        foreach (var array in arrays)
        {
            foreach (var members in array)
            {
                spellings[$"{array.Key}[{string.Join(',', members)}]"] =
                    $"{Word(array.Key)}[{string.Join(", ", members.Select(member => IsNumber(member) ? member : Word(member)))}]";
            }
        }

        Dims = [.. DimStatements(arrays, taken: [.. names, .. arrays.Select(array => array.Key)])];
        foreach (var queue in model.Queues)
        {
            foreach (var statistic in ServiceQueue.Statistics)
                spellings[$"{queue.Name}.{statistic}"] = $"{Spell(queue.Name)}.{statistic}";
        }
    }

    /// <summary>The statements that declare the labels in elements' names.</summary>
    public ImmutableArray<string> Dims { get; }

    public static string Quote(string text, char quote = '"') =>
        quote + Unprintable().Replace(text, match => $"\\u{{{(int)match.Value[0]:X}}}")
            .Replace($"{quote}", $"{quote}{quote}") + quote;

    public string Spell(string name) => spellings.GetValueOrDefault(name) ?? Word(name);

    /// <summary>A name as one token.</summary>
    public string Word(string name) =>
        Lexer.IsWord(name) && name is not ("t" or "dt" or "not") && !StatementSplitter.Clauses.Contains(name)
            && !hidden.Contains(name)
            ? name
            : Quote(name, '`');

    private static bool IsNumber(string member) =>
        int.TryParse(member, CultureInfo.InvariantCulture, out var number)
            && number.ToString(CultureInfo.InvariantCulture) == member;

    // Every element has as many members, and each axis is all numbers or all labels.
    private static bool IsRegular(IEnumerable<string[]> elements) =>
        elements.All(members =>
            members.Length < Limits.ExpressionDepth && members.Select(IsNumber).SequenceEqual(elements.First().Select(IsNumber)));

    private IEnumerable<string> DimStatements(List<IGrouping<string, string[]>> arrays, HashSet<string> taken)
    {
        var axes = arrays.SelectMany(array =>
            array.First().Select((_, axis) => array.Select(members => members[axis]).Distinct().ToList()))
            .Where(labels => !IsNumber(labels[0])).OrderByDescending(labels => labels.Count).ToList();
        taken.UnionWith(axes.SelectMany(labels => labels));
        var declared = new HashSet<string>();
        var number = 0;
        foreach (var labels in axes.Where(labels => !declared.IsSupersetOf(labels)))
        {
            declared.UnionWith(labels);
            while (!taken.Add($"labels{++number}")) continue;
            var members = labels is [var only] ? $"[{Word(only)}]" : string.Join(", ", labels.Select(Word));
            yield return $"dim labels{number} = {members}";
        }
    }

    [GeneratedRegex(@"^(?<array>[^\[\]]+)\[(?<members>[^\[\],]+(,[^\[\],]+)*)\]\z")]
    private static partial Regex ElementName();

    // Control characters, line separators, halves of surrogate pairs, and a backslash that would start an escape.
    [GeneratedRegex(@"[\p{Cc}\u2028\u2029]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]|\\(?=u\{)")]
    private static partial Regex Unprintable();
}
