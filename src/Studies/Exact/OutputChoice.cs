using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Studies.Structure;

namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// The outputs to solve for. One that cannot be had is left out with a warning, or refused if it was asked for.
/// </summary>
internal sealed class OutputChoice(MarkovForm form, Readout readout, ImmutableArray<string> asked, List<string> warnings)
{
    public ImmutableArray<string> Names { get; private set; } =
        ChosenOutputs.Among([.. form.Plan.Model.Outputs.Select(output => output.Name).Except(form.Averages)], asked);

    public void DropWhatNeedsThePast(ExactHorizon horizon)
    {
        var stops = form.Plan.Model.StopWhen is not null;
        if (!form.Averages.IsEmpty && (horizon != ExactHorizon.LongRun || stops))
            Drop(readout.IsAverage,
                "an average over time is known only in the long run (--for long-run) of a model that never stops");
        if (horizon == ExactHorizon.LongRun && !stops)
            Drop(name => readout.InTime(name) != Degree.Constant, "the long run has no time. Try --for absorption");
        if (horizon != ExactHorizon.Time || stops)
            Drop(name => readout.InTime(name) == Degree.Curved, "only the mean and variance of the stopping time are known");
    }

    public bool DropCounters(HashSet<int> steering)
    {
        var scope = form.Plan.Scope;
        var counters = form.Plan.Model.Flows.SelectMany(flow => flow.Targets).Select(term => scope.Slot(term.State))
            .Except(steering).ToHashSet();
        return asked.IsEmpty && counters.Count > 0
            && Drop(name =>
            readout.Reads([name]).Overlaps(counters), "a running total may grow for ever. --output asks for it anyway");
    }

    private bool Drop(Func<string, bool> cannot, string reason)
    {
        var dropped = Names.Where(cannot).ToList();
        if (dropped.Count == 0) return false;
        var sentence = $"There is no exact value for {Say.List(dropped.Select(name => $"'{name}'"))}: {reason}.";
        if (!asked.IsEmpty) throw new ModelException(sentence);
        warnings.Add(sentence);
        Names = Names.RemoveRange(dropped);
        return true;
    }
}
