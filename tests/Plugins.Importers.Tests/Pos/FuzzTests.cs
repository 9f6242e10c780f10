using System.Text;

namespace PoissonPlatform.Plugins.Importers.Tests.Pos;

public class FuzzTests
{
    private const string Sample = """
        # Every statement.
        dim age = 1..n
        dim sex = female, male
        param n = 2
        param C[age, sex] = (1, 2), (3, 4)
        param D[a in age, b in age] = "data.csv"
        param w[age] = "data.csv" column "one"
        stock S[a in age, s in sex where a > 0] = if(s == male, C[a, s - 1], 0)
        stock S[1, male] = discrete_uniform(0, 3)
        level `x y` = -2^2
        table f = (0, 1), (5, 3) steps
        table g[age] = "data.csv"
        let force[a in 1..n] = sum(b in age, s in female..male, D[a, b] * S[b, s]) / sum(S) + g[a](t)
        flow go[a in age]: 2 S[a, female] + `x y` -> exponential(rate: 2) Q @ f(t) by ssa priority 1
        stage I = 1 for empirical("data.csv", column: "two") -> Q by chain
        queue Q servers 3 service empirical((1, 2)) -> I capacity 10 else I patience 5
        noise tau = uniform(1, 3) every 5 correlation 0.8
        event e[sex] when not Q.busy >= 1 after 1: set S[age, sex] = 0; move 1 from I to Q
        time 0 to 100 step 0.1
        stop when I == 0 or t > 3
        output size = max(a in [1, 2], force[mod(a, size(age)) + 1])
        """;

    private const string Data = "Title\n\"age\",one,two\n1,0.5,\"1,234.5\"\n2,7%,4\n";

    private static readonly string[] Pieces =
    [
        .. "()[],:;\"`.-+*/^=<@# \n\t0\\é\0".Select(c => $"{c}"),
        "..", "->", " in ", " where ", "age", "male", "[]", "()", "1e308", "0/0", "sum(", "not ", "\"data.csv\"", "sep=;\n",
        "dim ", "n",
    ];

    [Fact]
    public void A_mutated_file_gives_a_model_or_a_located_error()
    {
        var random = new Random(1);
        var rounds = int.TryParse(Environment.GetEnvironmentVariable("POISSON_FUZZ_ROUNDS"), out var asked) ? asked : 1000;
        var models = Enumerable.Range(0, rounds).Count(round =>
            round % 3 == 0 ? Reads(Sample, Mutate(Data, random)) : Reads(Mutate(Sample, random), Data));
        Assert.True(Reads(Sample, Data));
        Assert.InRange(models, rounds / 50, rounds - (rounds / 50));
    }

    private static bool Reads(string text, string csv)
    {
        switch (Record.Exception(() => PosText.Read(text, csv)))
        {
            case null:
                return true;
            case ModelException refusal when refusal.Problems.All(problem => problem.Place is { Line: > 0, Column: > 0 }):
                return false;
            case var other:
                throw new InvalidOperationException($"No located error for:\n{text}\n{csv}", other);
        }
    }

    private static string Mutate(string text, Random random)
    {
        var changed = new StringBuilder(text);
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(changed.Length);
            var from = random.Next(text.Length - 8);
            if (random.Next(2) == 0) changed.Remove(at, Math.Min(random.Next(1, 8), changed.Length - at));
            if (random.Next(3) > 0)
            {
                changed.Insert(
                    at, random.Next(3) > 0 ? Pieces[random.Next(Pieces.Length)] : text.Substring(from, random.Next(8)));
            }
        }

        return changed.ToString();
    }
}
