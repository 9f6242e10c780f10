using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Studies.Structure;

namespace PoissonPlatform.Studies.Exact;

/// <summary>Turns the probabilities of states into the distributions of outputs.</summary>
internal sealed class Readout
{
    private readonly MarkovForm form;
    private readonly Dynamics dynamics;
    private readonly Linearity inTime;
    private readonly int[] averages;
    private readonly Routine averaged;
    private readonly Dictionary<string, Output> outputs;

    public Readout(MarkovForm form, Dynamics dynamics)
    {
        (this.form, this.dynamics) = (form, dynamics);
        outputs = form.Plan.Model.Outputs.DistinctBy(output => output.Name).ToDictionary(output => output.Name);
        inTime = new Linearity(form.Plan.Model, node => node is Now);
        averages = [.. form.Averages.Select(form.Plan.Scope.Slot)];
        averaged = Compile(form.Averages);
    }

    /// <summary>The slots that some outputs read, also through their time averages.</summary>
    public HashSet<int> Reads(IEnumerable<string> names)
    {
        var slots = Compile(names).Reads.ToHashSet();
        return [.. slots, .. Compile(form.Averages.Where((_, i) => slots.Contains(averages[i]))).Reads];
    }

    public bool IsAverage(string name) => Compile([name]).Reads.Intersect(averages).Any();

    public Degree InTime(string name) => inTime.Of(outputs[name].Value);

    /// <param name="names">The outputs.</param>
    /// <param name="space">The chain.</param>
    /// <param name="endings">Its solution.</param>
    /// <param name="fixedEnd">The time at which every replication ends, if there is one.</param>
    public ImmutableArray<ExactOutput> Of(ImmutableArray<string> names, StateSpace space, Endings endings, double? fixedEnd)
    {
        var (routine, start, values) = (Compile(names), form.Plan.Timeline.Start, dynamics.Values);
        var timed = names.Select(name => fixedEnd is null && InTime(name) != Degree.Constant).ToArray();
        var tallies = Array.ConvertAll(timed, isTimed => new ExactTally(isDiscrete: !isTimed));

        // An output is linear in the time, so two times with the right mean and variance give both of its moments.
        void Take(int state, double mass, double time, double variance)
        {
            space.Show(state);
            var reach = Math.Sqrt(variance);
            foreach (var shift in reach > 0 && timed.Contains(true) ? [-reach, reach] : (double[])[0])
            {
                values[Scope.TimeSlot] = fixedEnd ?? start + time + shift;
                dynamics.Branches.Begin();
                do
                {
                    var results = routine.Run();
                    for (var i = 0; i < results.Length; i++)
                        tallies[i].Add(results[i], mass * dynamics.Branches.Weight / (shift == 0 ? 1 : 2));
                }
                while (dynamics.Branches.Next());
            }
        }

        foreach (var state in endings.Mass.States)
        {
            var (mass, time) = (endings.Mass[state], endings.Time[state] / endings.Mass[state]);
            Average(space, [state], [mass]);
            Take(state, mass, time, endings.Square[state] / mass - time * time);
        }

        foreach (var (states, mass) in endings.Classes)
        {
            Average(space, states, mass);
            for (var i = 0; i < states.Length; i++) Take(states[i], mass[i], double.PositiveInfinity, 0);
        }

        return [.. names.Select((name, i) => tallies[i].Finish(name))];
    }

    /// <summary>The mean and standard deviation of each recorded name under a distribution.</summary>
    public (double Mean, double Sd)[] Moments(Routine recorded, StateSpace space, double time, Masses[] parts)
    {
        var tallies = Array.ConvertAll(recorded.Results, _ => new ExactTally(isDiscrete: false));
        dynamics.Values[Scope.TimeSlot] = time;
        foreach (var part in parts)
        {
            foreach (var state in part.States)
            {
                space.Show(state);
                var results = recorded.Run();
                for (var i = 0; i < results.Length; i++) tallies[i].Add(results[i], part[state]);
            }
        }

        return Array.ConvertAll(tallies, tally => (tally.Mean, tally.Sd));
    }

    private void Average(StateSpace space, int[] states, double[] mass)
    {
        if (averages.Length == 0) return;
        var (sums, total) = (new double[averages.Length], mass.Sum());
        for (var s = 0; s < states.Length; s++)
        {
            space.Show(states[s]);
            dynamics.Branches.Begin();
            var results = averaged.Run();
            for (var i = 0; i < sums.Length; i++) sums[i] += mass[s] / total * results[i];
        }

        for (var i = 0; i < sums.Length; i++) dynamics.Values[averages[i]] = sums[i];
    }

    // An output may read earlier ones, so all are recorded. Only those that are wanted are computed.
    private Routine Compile(IEnumerable<string> names) => dynamics.Branches.Compile(compiler =>
    {
        var wires = new Dictionary<string, Wire>();
        foreach (var output in form.Plan.Model.Outputs)
        {
            wires[output.Name] = compiler.Compile(output.Value);
            if (form.Plan.Scope.Find(output.Name) is null) compiler.Bind(output.Name, wires[output.Name]);
        }

        return names.Select(name => wires[name]);
    });
}
