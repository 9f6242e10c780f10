
namespace PoissonPlatform.Kernel.Planning;

/// <summary>Works out a run's timeline from the model's <c>time</c> statement and the settings.</summary>
internal static class Timelines
{
    private const double MostSlices = 1e15;

    public static Timeline Of(Model model, RunSettings settings, int recorded)
    {
        var scope = new Scope(model, countsAreWhole: settings.Method != Method.Ode);
        double? Value(Expr? expr, string what) => expr is null ? null
            : scope.AtStart(expr) is { } value && !double.IsNaN(value) ? value
            : throw new ModelException($"The {what} must be a number that is the same in every replication.", expr.Place);

        var start = Value(model.Time.Start, "start time")!.Value;
        var end = settings.Until ?? Value(model.Time.End, "end time") ?? double.PositiveInfinity;
        var step = settings.Dt ?? Value(model.Time.Step, "step");
        if (!double.IsFinite(start)) throw new ModelException("The start time must be finite.", model.Time.Start.Place);
        if (end < start)
            throw new ModelException($"The end time {Site.Show(end)} is before the start, {Site.Show(start)}.",
                settings.Until is null ? model.Time.End?.Place : null);
        if (step is not (null or (> 0 and < double.PositiveInfinity)))
            throw new ModelException($"The step is {Site.Show(step.Value)}, but it must be a finite number above 0.",
                model.Time.Step?.Place);
        if (double.IsFinite(end) && Math.Max(Math.Abs(start), Math.Abs(end)) / step > MostSlices / 100)
            throw new ModelException($"The step {Site.Show(step!.Value)} is too short to tell times near {Site.Show(end)} apart.",
                model.Time.Step?.Place);
        if (double.IsInfinity(end) && model.StopWhen is null && settings.Method != Method.Ode)
            throw new ModelException("The model never ends. Give it 'time 0 to ...' or 'stop when ...', or run it with --until.");

        return new Timeline(start, end, step, settings.Every is { } every ? Grid(start, end, every, recorded) : []);
    }

    private static ImmutableArray<double> Grid(double start, double end, double every, int recorded)
    {
        if (double.IsInfinity(end))
            throw new ModelException("Series need an end time. Give the model 'time 0 to ...', or run it with --until.");
        var times = new Lattice(start, every);
        var before = times.FirstFrom(end);
        if ((before + 1) * Math.Max(recorded, 1) > Limits.RecordedValues)
        {
            throw new ModelException(
                $"{Site.Show(before + 1)} times for {recorded} names pass the limit of {Limits.RecordedValues} recorded values. "
                + "Use a wider --every, or fewer names in --record.");
        }

        return [.. Enumerable.Range(0, (int)before).Select(k => times[k]), end];
    }
}
