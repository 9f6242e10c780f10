using System.Text.RegularExpressions;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>A column of the data, and what it measures in the model.</summary>
/// <param name="Column">Its place in the sheet.</param>
/// <param name="Name">Its heading.</param>
/// <param name="Value">The model's value, or for counts per period the running total.</param>
/// <param name="IsPerPeriod">Whether the column holds the total's rise over a period.</param>
internal sealed partial record Measure(int Column, string Name, Expr Value, bool IsPerPeriod)
{
    /// <summary>The share of the value that is seen.</summary>
    public Expr Share { get; init; } = 1;

    /// <summary>Its own noise, if it names one.</summary>
    public Scatter? Noise { get; init; }

    public static ImmutableArray<Measure> Find(Sheet sheet, Model model, FitOptions options)
    {
        if (sheet.Header.IsEmpty) throw new ModelException(
            "The data need a row of headings above the numbers.", sheet.Rows[0][0].Place);
        var names = Observable(model);
        ImmutableArray<Measure> measures = options.Observe.IsEmpty
            ? [.. sheet.Header.Index().Select(heading => ByHeading(heading.Index, heading.Item, names, model)).OfType<Measure>()]
            : [.. options.Observe.Select(text => Parse(text, sheet, names, model))];
        if (measures.IsEmpty)
        {
            throw new ModelException(
                "No column is headed by a name in the model. Say what one measures with --observe COLUMN=NAME. The columns are "
                + $"{Say.List(sheet.Header.Select(cell => $"'{cell.Text}'"))}, and the model has {Say.List(names)}.",
                    sheet.Header[0].Place);
        }

        return measures.GroupBy(measure => measure.Name).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw new ModelException(
                $"The column '{twice.Key}' is there twice, or is observed twice.", sheet.Header[twice.Last().Column].Place)
            : measures;
    }

    private static List<string> Observable(Model model) =>
    [
        .. model.Declarations.Where(declared => declared is not (Parameter or Table)).Select(declared => declared.Name),
        .. model.Queues.SelectMany(queue => ServiceQueue.Statistics.Select(statistic => $"{queue.Name}.{statistic}")),
    ];

    private static Measure? ByHeading(int column, Cell heading, List<string> names, Model model) =>
        names.FindAll(name => Spelling.Loose.Equals(name, heading.Text)) switch
        {
            _ when names.Contains(heading.Text) => Of(column, heading.Text, heading.Text, false, model),
            [] => null,
            _ when heading.Text == "t" => null,
            [var name] => Of(column, name, name, false, model),
            var several => throw new ModelException(
                $"'{heading.Text}' could be {Say.List(several, "or")}. Say which with --observe.", heading.Place),
        };

    private static Measure Parse(string text, Sheet sheet, List<string> names, Model model)
    {
        if (Form().Match(text) is not { Success: true } form)
            throw new ModelException($"--observe: '{text}' is not of the form COLUMN=NAME.");
        string? Part(string name) => form.Groups[name].Success ? form.Groups[name].Value.Trim() : null;
        var name = Part("name")!;
        if (!names.Contains(name))
            throw new ModelException(
                $"--observe: the model has no state, formula or flow named '{name}'.{Spelling.Suggest(name, names)}");
        var heading = Part("column") ?? name;
        return Of(sheet.Column(heading), heading, name, form.Groups["new"].Success, model) with
        {
            Share = Part("share") is { } share ? ShareOf(share, model) : 1,
            Noise = Part("noise") is not { } noise ? null : noise.ToLowerInvariant() switch
            {
                "normal" => Scatter.Normal,
                "poisson" => Scatter.Poisson,
                "negative-binomial" => Scatter.NegativeBinomial,
                _ => throw new ModelException($"--observe: the noise '{noise}' is not normal, poisson or negative-binomial."),
            },
        };
    }

    private static Expr ShareOf(string text, Model model) =>
        model.Declarations.Any(declared => declared.Name == text && declared is Parameter or Formula) ? new Reference(text)
        : double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? (Expr)number
        : throw new ModelException($"--observe: '{text}' is not a number, a param or a "
            + $"formula.{Spelling.Suggest(text, model.Parameters.Select(p => p.Name))}");

    private static Measure Of(int column, string heading, string name, bool isNew, Model model) =>
        model.Flows.Any(flow => flow.Name == name)
        ? new(column, heading, new Call(Function.Total, new Reference(name)), true)
        : new(column, heading, new Reference(name), isNew);

    [GeneratedRegex(
        @"^((?<column>.+)=)?((?<share>[^*=]+)\*)?\s*((?<new>new)\((?<name>[^:*=]+)\)\s*|(?<name>[^:*=]+))(:(?<noise>[^=]+))?$")]
    private static partial Regex Form();
}
