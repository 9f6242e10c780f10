using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>One observed value.</summary>
/// <param name="Series">The number of its measure.</param>
/// <param name="Value">The value.</param>
/// <param name="Time">Its time on the model's clock.</param>
/// <param name="When">That time as the file spells it.</param>
/// <param name="Place">Its cell.</param>
internal sealed record Datum(int Series, double Value, double Time, string When, Place Place);

/// <summary>
/// The data of one time, which are <paramref name="Count"/> from <paramref name="First"/>. Counts begin at <paramref
/// name="From"/>.
/// </summary>
internal readonly record struct Survey(double From, double Time, int First, int Count);

/// <summary>The observations in order of time, tied to a model. A missing value is left out.</summary>
internal sealed class Evidence
{
    private const int MostData = 100_000;

    public Evidence(Model model, RunSettings settings, FitOptions options, Estimator estimator)
    {
        var sheet = Sheet.Read(options.Data!, leastColumns: 2);
        Measures = Measure.Find(sheet, model, options);
        var column = TimeColumn.Find(sheet, options, Measures);
        var rows = sheet.Rows.Where(row => !row[column].IsMissing || Measures.Any(measure => !row[measure.Column].IsMissing))
            .ToList();
        if ((long)rows.Count * Measures.Length > MostData)
            throw new ModelException($"The data pass the limit of {Say.Count(MostData)} observations.", sheet.Header[0].Place);
        if (Measures.FirstOrDefault(measure => rows.TrueForAll(row => row[measure.Column].IsMissing)) is { } empty)
            throw new ModelException($"The column '{empty.Name}' holds no values.", sheet.Header[empty.Column].Place);

        Start = new Scope(Overrides.Apply(model, settings.Set), countsAreWhole: false).AtStart(model.Time.Start) ?? 0;
        var times = new TimeColumn(
            sheet, column, [.. rows.Select(row => row[column])], options, Start, Measures.Any(m => m.IsPerPeriod));
        var (data, surveys) = (new List<Datum>(), new List<Survey>());
        foreach (var (nth, r) in times.Order.Index())
        {
            var (row, time, first) = (rows[r], times.Times[r], data.Count);
            data.AddRange(
                from measure in Measures.Index()
                let cell = row[measure.Item.Column]
                where !cell.IsMissing
                select new Datum(measure.Index, sheet.Number(cell), time, row[column].Text, cell.Place));
            var counts = data.Skip(first).Any(datum => Measures[datum.Series].IsPerPeriod);
            if (data.Count > first) surveys.Add(new(counts ? times.From(nth) : time, time, first, data.Count - first));
        }

        (Data, Surveys, Reading) = ([.. data], [.. surveys], times.Reading);
        Laws = [.. Measures.Select((measure, s) => LawOf(s, measure.Noise ?? options.Noise, options, estimator))];
        var unused = sheet.Header.Where((cell, c) => c != column && Measures.All(measure => measure.Column != c))
            .Where(cell => cell.Text != "" && !TimeColumn.SaysTime().IsMatch(cell.Text)).ToList();
        if (sheet.Doubt is { } doubt) Warnings = Warnings.Add(doubt.ToString());
        if (options.Observe.IsEmpty && unused.Count > 0)
            Warnings = Warnings.Add($"The model has no name like {Say.List(unused.Select(cell => $"'{cell.Text}'"), "or")}, so "
                + "that is not fitted. See --observe.");
    }

    public ImmutableArray<Measure> Measures { get; }

    /// <summary>The noise of each measure.</summary>
    public ImmutableArray<ObservationLaw> Laws { get; }

    public ImmutableArray<Datum> Data { get; }

    public ImmutableArray<Survey> Surveys { get; }

    public double Start { get; }

    /// <summary>How the times were read.</summary>
    public string Reading { get; }

    public ImmutableArray<string> Warnings { get; } = [];

    /// <summary>The places in <see cref="Data"/> of one measure's values.</summary>
    public int[] Of(int series) => [.. Enumerable.Range(0, Data.Length).Where(i => Data[i].Series == series)];

    public bool AreCounts(int series) => Of(series).All(i => IsCount(Data[i].Value));

    public ModelException Impossible(Datum datum, string because) => new(
        $"The value {Say.Number(datum.Value, 12)} of '{Measures[datum.Series].Name}' at time {datum.When} is impossible: "
            + $"{because}.", datum.Place);

    private static bool IsCount(double value) => value >= 0 && double.IsInteger(value);

    private ObservationLaw LawOf(int series, Scatter? asked, FitOptions options, Estimator estimator)
    {
        var kind = asked ?? (options.Size is not null ? Scatter.NegativeBinomial
            : options.Sd is null && estimator == Estimator.Particles && AreCounts(series) ? Scatter.Poisson : Scatter.Normal);
        foreach (var datum in Of(series).Select(i => Data[i]))
        {
            if (kind != Scatter.Normal && !IsCount(datum.Value)) throw Impossible(datum, "a count is a whole number, 0 or more");
            if (datum.Value < 0 && Measures[series].Value is Call && asked is null) throw Impossible(
                datum, "a flow's count is 0 or more");
        }

        var known = kind switch { Scatter.Normal => options.Sd, Scatter.NegativeBinomial => options.Size, _ => 0 };
        return new(kind, known ?? 1, IsKnown: known is not null);
    }
}
