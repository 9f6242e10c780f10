using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Mechanisms.Markov;
using PoissonPlatform.Kernel.Replications;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Markov;

public class TransitionMatrixTests
{
    private static readonly RunSettings Markov = new() { Method = Method.Markov };

    [Fact]
    public void Rows_are_built_on_demand_and_kept_within_the_bound()
    {
        var replication =
            new ReplicationState(Pos.Prepare("stock X = 0\nflow come: -> X @ 3\nflow go: X -> @ 2 * X\ntime 0 to 1", Markov)
                .Plan);
        var flows = new Alternatives(
            replication, [.. replication.Plan.Flows(FlowTiming.Ssa).Select(flow => new RandomFlow(replication, flow))]);
        var matrix = new TransitionMatrix(replication, flows, mostBytes: 5000);
        var empty = matrix.Present();
        Assert.Equal([3.0], empty.RunningSums);
        Assert.Same(empty, matrix.Present());
        for (var x = 1; x < 1000; x++)
        {
            replication.Write(replication.Plan.Scope.Slot("X"), x);
            Assert.Equal([3.0, 3 + 2 * x], matrix.Present(likely: empty).RunningSums);
            Assert.InRange(matrix.Count, 1, 25);
        }
    }

    [Fact]
    public void The_bound_changes_no_path()
    {
        var plan = Pos.Prepare("stock X = 0\nflow come: -> X @ 3\nflow go: X -> @ 2 * X\ntime 0 to 1", Markov).Plan;
        List<(double, double)> Path(long mostBytes)
        {
            var replication = new ReplicationState(plan);
            var (walk, path) = (new MarkovWalk(replication, plan.Flows(FlowTiming.Ssa), mostBytes), new List<(double, double)>());
            replication.Start(0);
            for (walk.Start(); path.Count < 500; walk.Fire())
            {
                walk.Resume();
                path.Add((replication.Values[0] = walk.Due, replication.Compartment("X").Content));
            }

            return path;
        }

        Assert.Equal(Path(TransitionMatrix.MostBytes), Path(0));
        Assert.Equal(Path(TransitionMatrix.MostBytes), Path(500));
    }

    [Fact]
    public void A_rate_that_reads_the_past_is_refused_with_what_would_work() => Assert.Matches(
        "flow 'birth'.*no Markov chain.*--method ssa",
        Assert.Throws<ModelException>(() =>
            Pos.Prepare("stock X = 5\nlet old = lag(X, 2)\nflow birth: -> X @ old\ntime 0 to 5", Markov)).Message);
}
