using System.Globalization;
using System.Text;

namespace PoissonPlatform.Kernel.Tests.Mechanisms;

/// <summary>Random closed models, in which entities pass between stocks, stages and queues by every mechanism.</summary>
public class MixtureTests
{
    private const int Entities = 60;

    private static string Text(int seed, bool memoryless)
    {
        var random = new Random(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        string Time() => memoryless
            ? Any("exponential(0.7)", "erlang(2, 1)")
            : Any("exponential(0.7)", "erlang(2, 1)", "uniform(0, 2)", "fixed(0.25)", "triangular(0, 1, 3)", "lognormal(1, 0.5)");
        string[] places = ["A", "B", "G", "H", "Q"];
        var text = new StringBuilder($"""
            stock A = discrete_uniform(0, 40)
            stock B = 40 - A
            stage G = 15 for {Time()} -> {Any("A", "H", "Q")} by {Any("buffer", "chain", "entities")}
            stage H = 5 for {Time()} -> {Any("B", "G", "Q")} by {Any("buffer", "entities")}
            queue Q servers {Any(1, 3)} service {Time()} -> {Any("A", "B", "G")} {Any("", "capacity 4 else B", "patience exponential(1) else A")}
            level x = 1
            flow heat: -> x @ Q.busy
            flow cool: x -> @ x / 2
            let present = A + B + G + H + Q
            let least = min(A, B, G, H, Q)
            time 0 to 6 step {Any(0.1, 0.25)}

            """);
        for (var f = random.Next(2, 7); f > 0; f--)
        {
            var (from, to) = (Any(places), Any(places));
            var sides = Any($"{from} -> {to}", $"{from} -> {to} + 0.5 x", $"2 A -> 2 {to}", $"A + B -> 2 {to}");
            var rate = Any($"0.4 * {from}", "3", "x^2 / (1 + x^2)", $"0.02 * A * {from}", "2 + 2 * sin(t)");
            text.Append(CultureInfo.InvariantCulture, $"flow f{f}: {sides} @ {rate} by {Any("poisson", "ssa")}\n");
        }

        text.Append(Any("", $"every 1: move binomial(G, 0.5) from G to {Any("A", "Q")}\n", "at 2: move 99 from Q to H\n"));
        return text.Append(Any("", "when x > 1.5: move 3 from A to H\n", "when B < 20: move 2 from H to B\n")).ToString();
    }

    [Theory]
    [InlineData(null, 40)]
    [InlineData(Method.Poisson, 10)]
    [InlineData(Method.Ssa, 10)]
    [InlineData(Method.Bernoulli, 10)]
    [InlineData(Method.Entities, 10)]
    [InlineData(Method.Markov, 10)]
    public void No_entity_is_lost_or_made_no_stock_is_negative_and_threads_change_nothing(Method? method, int models)
    {
        for (var seed = 0; seed < models; seed++)
        {
            var text = Text(seed, memoryless: method == Method.Markov);
            var settings =
                new RunSettings { Replications = 12, Method = method, Every = 0.13, Record = ["present", "least"], Threads = 1 };
            var alone = Pos.Prepare(text, settings);
            var rows = alone.Rows();
            var path = rows.SelectMany(row => row[alone.Shape.Outputs.Length..].Chunk(2));
            Assert.True(path.All(point => point[0] == Entities && point[1] >= 0), text);
            Assert.True(rows.Zip(Pos.Prepare(text, settings with { Threads = 3 }).Rows())
                .All(pair => pair.First.SequenceEqual(pair.Second)), text);
        }
    }
}
