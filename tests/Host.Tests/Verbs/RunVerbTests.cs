using System.Globalization;
using System.Text.Json;

namespace PoissonPlatform.Host.Tests.Verbs;

public sealed class RunVerbTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_example_shows_a_person_the_papers_result()
    {
        var outcome = scratch.Run("run SIR --seed 1").Succeeded();
        var row = outcome.Output.Split('\n').Single(line => line.StartsWith("size ", StringComparison.Ordinal))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

        // The exact mean is 53.936 and the sd 121.6. Slicing at this step may add 1.5%.
        Assert.Equal(53.936, double.Parse(row[1], CultureInfo.InvariantCulture), 4 * 1.216 + 0.81);

        // The final-size equation, ln(1000 / S) = 0.0012 (1001 - S), gives 318.279.
        Assert.Equal("318.3", row[5]);
        Assert.Contains("Distribution of size", outcome.Output, StringComparison.Ordinal);
        Assert.Equal("", outcome.Error);
    }

    [Fact]
    public void Results_are_identical_for_any_threads_any_order_of_lines_and_no_vector_instructions()
    {
        string Numbers(string words)
        {
            var json = scratch.Run($"run {words} -n 700 --seed 7 --until 20 --every 5 --no-deterministic --json").Succeeded()
                .Json;
            IEnumerable<string> Sorted(JsonElement names) =>
                names.EnumerateObject().Select(name => name.ToString()).Order(StringComparer.Ordinal);
            return string.Join('\n',
                [.. Sorted(json.GetProperty("outputs")), .. Sorted(json.GetProperty("series").GetProperty("sd"))]);
        }

        scratch.Write("reversed.pos", string.Join('\n', Enumerable.Reverse(File.ReadAllLines(Scratch.Sir))));
        var one = Numbers("SIR --threads 1");
        Assert.Equal(one, Numbers("SIR --threads 2"));
        Assert.Equal(one, Numbers("SIR --threads 8"));
        Assert.Equal(one, Numbers("reversed.pos"));
        Assert.NotEqual(one, Numbers("SIR --set p=0.00031"));
        scratch.Environment["DOTNET_EnableHWIntrinsic"] = "0";
        Assert.Equal(one, Numbers("SIR"));
    }

    [Fact]
    public void Json_holds_the_series_the_deterministic_values_and_a_seed_that_repeats_the_run()
    {
        scratch.Write("death.pos", "param k = 9\nstock X = 1\nflow death: X -> @ k * X\n");
        const string Words = "run death.pos -n 1e2 --set k=0.5,X=100 --until 2 --dt 0.01 --every 1 --json";
        var first = scratch.Run(Words).Succeeded();

        Assert.Equal(100 / Math.E, first.Statistic("X", "deterministic"), 0.01);
        Assert.Equal(100, first.Json.GetProperty("replications").GetInt32());
        Assert.Equal([0, 1, 2], first.Json.GetProperty("series").GetProperty("time").EnumerateArray()
            .Select(time => time.GetDouble()));
        Assert.Equal(first.Statistic("X", "sd"), scratch.Run($"{Words} --seed {first.Json.GetProperty("seed")}")
            .Statistic("X", "sd"));
    }

    [Fact]
    public void A_deterministic_value_that_cannot_be_had_is_a_dash()
    {
        // Whole members never make the root's argument negative, but real amounts do.
        scratch.Write("m.pos", "stock X = 1\nflow f: X -> @ X + sqrt(X * (X - 1))\ntime 0 to 1 step 0.01\n");
        Assert.Matches(@"\nX +\S+ +\S+ to \S+ +- ", scratch.Run("run m.pos -n 200").Succeeded().Output);
    }

    [Fact]
    public void A_file_is_read_by_its_content_if_no_importer_claims_its_ending_and_finds_its_data_beside_itself()
    {
        scratch.Write("models/demand.csv", "t,d\n0,1\n5,3\n");
        scratch.Write("models/shop.txt", "table demand = \"demand.csv\"\nlevel x = 0\nflow f: -> x @ demand(t)\ntime 0 to 5\n");
        Assert.Equal(10, scratch.Run("run models/shop.txt --json").Statistic("x", "mean"), 1e-4);
    }
}
