using MathNet.Numerics.Distributions;
using Textbook = MathNet.Numerics.Distributions;

namespace PoissonPlatform.Plugins.Delays.Tests;

public class BuffersInColumns
{
    // For each stay and step, the integral of the survival function from x on. Rounding that keeps the mean sends the share
    // (Excess(k h) - Excess(k h + h)) / h past entrance k.
    private static readonly Dictionary<string, (double Step, Func<double, double> Excess)> Stays = new()
    {
        ["exponential(1)"] = (0.5, x => Math.Exp(-x)),
        ["exponential(40)"] = (0.1, x => 40 * Math.Exp(-x / 40)),
        ["exponential(150)"] = (0.1, x => 150 * Math.Exp(-x / 150)),
        ["uniform(2, 10)"] = (0.1, x => x < 2 ? 6 - x : x < 10 ? (10 - x) * (10 - x) / 16 : 0),
        ["erlang(2, 2)"] = (0.3, x => (2 + x) * Math.Exp(-x)),
        ["fixed(0.23)"] = (0.1, x => Math.Max(0.23 - x, 0)),
        ["mixture(3, 0.5, 1, 500.03)"] = (0.1, x => 0.75 * Math.Max(0.5 - x, 0) + 0.25 * Math.Max(500.03 - x, 0)),
    };

    public static TheoryData<string, double, int, bool> Batches()
    {
        TheoryData<string, double, int, bool> data = [];
        foreach (var stay in Stays.Keys)
        {
            foreach (var (count, batches) in new[] { (3.0, 4000), (50, 240), (1e5, 1) })
            {
                data.Add(stay, count, batches, true);
                data.Add(stay, count, batches, false);
            }
        }

        data.Add("exponential(1)", 1e13, 1, true);
        data.Add("uniform(2, 10)", 1e13, 1, true);
        return data;
    }

    [Theory, MemberData(nameof(Batches))]
    public void Spread_few_and_many_by_the_exact_shares(string stay, double count, int batches, bool atStart) =>
        HasExactShares(stay, new ColumnBench(stay, Stays[stay].Step, 37, atStart).Exits(count, batches), 37 * count * batches);

    [Fact]
    public void Take_one_number_for_each_member_from_a_generator_that_promises_no_digits()
    {
        var bench = new ColumnBench("uniform(2, 10)", 0.1, 37) { Generator = new Coarse() };
        HasExactShares("uniform(2, 10)", bench.Exits(3, 4000), 37 * 3 * 4000);
    }

    // Members who share a uniform number must not share their luck: the count in one half of the stay is binomial.
    [Theory]
    [InlineData(4)]
    [InlineData(40)]
    [InlineData(400)]
    public void Give_the_members_of_a_batch_independent_stays(int count)
    {
        var (bench, seen) = (new ColumnBench("uniform(0.5, 16.5)", 1, 200), new double[count + 1]);
        for (var round = 0; round < 100; round++)
        {
            bench.AdmitToEach(count);
            double[][] exits = [.. Enumerable.Range(0, 17).Select(_ => bench.Advance())];
            for (var lane = 0; lane < 200; lane++) seen[(int)exits[8..].Sum(row => row[lane])]++;
        }

        double[] Due(double p) => [.. seen.Select((_, k) => 20_000 * Textbook.Binomial.PMF(p, count, k))];
        Assert.True(Statistically.ChiSquare(seen, Due(0.5)) > Statistically.Level);
        Assert.True(Statistically.ChiSquare(seen, Due(0.52)) < Statistically.Level);
    }

    [Fact]
    public void Keep_the_rare_tail_of_single_arrivals()
    {
        // Past entrance 19 the table knows nothing, and about one in ten thousand go there.
        var exits = new ColumnBench("exponential(1)", 0.5, 64).Exits(60, 5000);
        double[] Due(double scale) =>
            [.. Enumerable.Range(18, exits.Length - 18).Select(k => scale * 64 * 60 * 5000 * Share("exponential(1)", k))];
        Assert.True(Statistically.ChiSquare(exits[18..], Due(1)) > Statistically.Level);
        Assert.True(Statistically.ChiSquare(exits[18..], Due(1.15)) < Statistically.Level);
    }

    [Fact]
    public void Hold_counts_up_to_2_to_the_53()
    {
        var bench = new ColumnBench("fixed(3)", 1, 2);
        bench.Admit([1L << 53, (1L << 53) - 1]);
        bench.Withdraw([2, 0]);
        double[][] exits = [bench.Advance(), bench.Advance(), bench.Advance()];
        Assert.Equal([[0, 0], [0, 0], [(1L << 53) - 2, (1L << 53) - 1]], exits);
    }

    [Theory]
    [InlineData(5, 5)]
    [InlineData(40, 5)]
    [InlineData(150, 5)]
    [InlineData(5, 5000)]
    [InlineData(150, 5000)]
    public void Give_up_members_with_the_hypergeometric_law(int drawn, int otherStay)
    {
        const int Lanes = 100, Rounds = 40;
        var (bench, seen) = (new ColumnBench("fixed(2)", 1, Lanes), new double[101]);
        for (var round = 0; round < Rounds; round++)
        {
            for (var lane = 0; lane < Lanes; lane++) bench.Columns.Clear(lane);
            bench.AdmitToEach(100);
            bench.Admit([.. Enumerable.Repeat(200.0, Lanes)], [otherStay]);
            bench.Withdraw([.. Enumerable.Repeat((double)drawn, Lanes)]);
            bench.Advance();
            var first = bench.Advance();
            foreach (var count in first) seen[100 - (int)count]++;
            if (round > 0) continue;
            var second = Enumerable.Range(2, otherStay - 2).Select(_ => bench.Advance()).ToArray()[^1];
            Assert.All(first.Zip(second), lane => Assert.Equal(300 - drawn, lane.First + lane.Second));
        }

        double[] Due(int marked) =>
            [.. seen.Select((_, k) => k > drawn ? 0 : Lanes * Rounds * Hypergeometric.PMF(300, marked, drawn, k))];
        Assert.True(Statistically.ChiSquare(seen, Due(100)) > Statistically.Level);
        Assert.True(Statistically.ChiSquare(seen, Due(110)) < Statistically.Level);
    }

    // Each lane of a busy block, in which lanes are restarted, moved and restored, against a block that holds that lane alone.
    [Theory]
    [InlineData("uniform(0, 3)", 0.1, 70)]
    [InlineData("lognormal(1, 3)", 0.1, 9)]
    [InlineData("exponential(0.3)", 0.25, 131)]
    [InlineData("mixture(9, 0.5, 1, 420)", 0.1, 5)]
    public void Give_a_lane_what_it_gets_alone_and_lose_no_one(string stay, double step, int lanes)
    {
        var (random, block) = (new Random(1), new ColumnBench(stay, step, lanes));
        var (held, scales, next) = (new double[lanes], new double[lanes], 0);
        var alone = new ColumnBench[lanes];
        void Restart(int lane)
        {
            (alone[lane], held[lane], scales[lane]) = (new(stay, step, 1), 0, random.Next(3) == 0 ? 1.25 : 1);
            block.Start(lane, next);
            alone[lane].Start(0, next++);
        }

        double Some() =>
            Math.Floor(Math.Pow(10, random.Next(12) switch { 0 => 6, < 4 => 2.5, < 9 => 1, _ => -1 } * random.NextDouble()));
        double[] ValuesOf(int lane) => [.. block.Values.Select(value => value * scales[lane])];
        for (var lane = 0; lane < lanes; lane++) Restart(lane);
        for (var slice = 0; slice < 150; slice++)
        {
            double[] taken = [.. held.Select(all => slice < 20 ? 0 : Math.Min(all, Some()))];
            double[] counts = [.. held.Select(_ => Some())];
            var isShared = random.Next(4) == 0;
            if (slice >= 20) block.Withdraw(taken);
            var leaving = block.Advance();
            var passing = block.Admit(counts, isShared ? null : [.. Enumerable.Range(0, lanes).SelectMany(ValuesOf)]);
            for (var lane = 0; lane < lanes; lane++)
            {
                if (taken[lane] > 0) alone[lane].Withdraw([taken[lane]]);
                Assert.Equal(alone[lane].Advance()[0], leaving[lane]);
                Assert.Equal(alone[lane].Admit([counts[lane]], isShared ? null : ValuesOf(lane))[0], passing[lane]);
                Assert.Equal(alone[lane].Streams[0], block.Streams[lane]);
                Assert.True((held[lane] += counts[lane] - taken[lane] - leaving[lane] - passing[lane]) >= 0);
            }

            int from = random.Next(lanes), to = (from + 1 + random.Next(lanes - 1)) % lanes;
            if (slice % 3 == 2) continue;
            if (slice % 3 == 0) block.Columns.Move(from, to);
            else block.Columns.Restore(to, alone[from].Columns.Save(0));
            var streams = block.Streams;
            (streams[to], alone[to], held[to], scales[to]) = (streams[from], alone[from], held[from], scales[from]);
            Restart(from);
        }

        block.Withdraw([.. held.Select(all => all > 30 ? all - 30 : 0)]);
        var left = held.Sum(all => Math.Min(all, 30));
        for (var slice = 0; slice < 200_000 && left > 0; slice++) left -= block.Advance().Sum();
        Assert.Equal(0, left);
        Assert.Empty(block.Refusals);
    }

    [Fact]
    public void Let_a_branched_copy_draw_its_own_stays()
    {
        var bench = new ColumnBench("uniform(1, 100)", 1, 3);
        bench.Admit([1, 0, 0]);
        for (var lane = 1; lane < 3; lane++) bench.Columns.Restore(lane, bench.Columns.Save(0));
        bench.Columns.Branch(2);
        bench.AdmitToEach(10);
        double[][] exits = [.. Enumerable.Range(0, 100).Select(_ => bench.Advance())];
        Assert.Equal(exits.Select(row => row[0]), exits.Select(row => row[1]));
        Assert.NotEqual(exits.Select(row => row[0]), exits.Select(row => row[2]));
    }

    [Fact]
    public void Give_the_same_members_the_same_stays_however_they_are_batched() => Assert.Equal(
        new ColumnBench("erlang(2, 2)", 0.1, 3).Exits(2, 300), new ColumnBench("erlang(2, 2)", 0.1, 3).Exits(100, 6));

    [Theory]
    [InlineData("fixed(-1)", 1, true, "is negative")]
    [InlineData("fixed(-1)", 1, false, "is negative")]
    [InlineData("fixed(-1)", 1000, true, "is negative")]
    [InlineData("normal(1, 1)", 100, true, "is negative")]
    [InlineData("normal(1, 1)", 100_000, true, "is negative")]
    [InlineData("fixed(1e6)", 1, true, "buffer cells")]
    [InlineData("fixed(1e6)", 1000, true, "buffer cells")]
    public void Report_a_refused_lane_and_go_on_with_the_others(string stay, double count, bool atStart, string cause)
    {
        var bench = new ColumnBench(stay, 0.1, 3, atStart);
        double[] sound = bench.Values.Length == 1 ? [0.1] : [0.1, 0];
        bench.Admit([7, count, 7000], [.. sound, .. bench.Values, .. sound]);
        Assert.Equal(1, Assert.Single(bench.Refusals).Lane);
        Assert.Contains(cause, bench.Refusals[0].Cause);
        Assert.True(bench.Advance() is [7, _, 7000]);
    }

    [Fact]
    public void Report_only_the_lane_whose_mean_is_past_the_samplers_range()
    {
        var bench = new ColumnBench("uniform(1, 2)", 1, 3) { Sampler = Calls.Plugins.Require<ISampler>("inversion", "sampler") };
        bench.Admit([400, 5000, 600]);
        Assert.Equal(1, Assert.Single(bench.Refusals).Lane);
        Assert.Contains("'inversion'", bench.Refusals[0].Cause);
        bench.Withdraw([100, 0, 100]);
        Assert.True(bench.Advance().Zip(bench.Advance(), (first, second) => first + second).ToArray() is [300, _, 500]);
    }

    [Fact]
    public void Make_as_many_draws_for_a_billion_as_for_a_million_through_the_chosen_sampler()
    {
        foreach (var count in new[] { 1e6, 1e9 })
        {
            var sampler = new CountingSampler();
            new ColumnBench("uniform(0, 8)", 0.05, 10) { Sampler = sampler }.AdmitToEach(count);
            Assert.Equal(10 * 160, sampler.Draws);
        }
    }

    [Fact]
    public void Allocate_nothing_in_a_slice()
    {
        var bench = new ColumnBench("uniform(1, 5)", 0.25, 6);
        double[] counts = [0, 3, 50, 1000, 1e9, 9], taken = [0, 1, 5, 100, 1e6, 0], room = new double[6];
        double[] values = [1, 5, 1, 5, 1, 5, 1, 5, 1, 5, 2, 4];
        Assert.Equal(0, Allocations.Of(() =>
        {
            for (var slice = 0; slice < 100; slice++)
            {
                bench.Columns.Admit(0, counts, values, bench.Sampler, bench.Streams, room);
                bench.Columns.Withdraw(taken, bench.Sampler, bench.Streams);
                bench.Columns.Advance(room);
            }
        }));
    }

    [Fact]
    public void Are_not_offered_by_a_copy_of_the_timetable_that_makes_other_delays()
    {
        var (law, values) = Calls.Bind("fixed(1)");
        var timetable = (Timetable)new BufferRealisation().Realise(new(law, [.. values]));
        Assert.NotNull((timetable with { NeedsStep = true }).CreateColumns);
        Assert.Null((timetable with { Create = block => timetable.Create(block) }).CreateColumns);
    }

    private static double Share(string stay, int entrance, double stretch = 1)
    {
        var (h, excess) = (Stays[stay].Step / stretch, Stays[stay].Excess);
        double Past(int k) => k < 0 ? 1 : (excess(k * h) - excess(k * h + h)) / h;
        var share = Past(entrance - 1) - Past(entrance);
        return share > 1e-11 * Past(entrance - 1) ? share : 0;
    }

    private static void HasExactShares(string stay, double[] exits, double total)
    {
        Assert.Equal(total, exits.Sum());
        double[] seen = [.. exits, .. new double[exits.Length]];
        double[] Due(double stretch) => [.. seen.Select((_, k) => total * Share(stay, k, stretch))];
        Assert.True(Statistically.ChiSquare(seen, Due(1)) > Statistically.Level);
        Assert.True(Statistically.ChiSquare(seen, Due(1.08)) < Statistically.Level);
    }

    /// <summary>Numbers with only 24 random digits.</summary>
    private sealed class Coarse : IGenerator
    {
        public string Name => "coarse";

        public string Description => "Keeps 24 digits.";

        public StreamState Start(ulong seed, ulong source, long replication) => Calls.Generator.Start(seed, source, replication);

        public double Uniform(ref StreamState stream) =>
            (Math.Floor(Calls.Generator.Uniform(ref stream) * (1 << 24)) + 0.5) / (1 << 24);
    }
}
