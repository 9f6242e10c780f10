using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Terminal;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Tests.Terminal;

public class ResultViewTests
{
    [Fact]
    public void Names_stay_text()
    {
        var lines = Show(new(Result("[red]a[/]", "b\u001b[2J\r\nc\u202e") with { Model = "m\u001b]0;title\a" }));
        Assert.Contains(lines, line => line.StartsWith("[red]a[/] ", StringComparison.Ordinal));
        Assert.DoesNotContain(string.Concat(lines), c => char.IsControl(c) || c == '\u202e');
    }

    [Fact]
    public void Columns_line_up_beside_wide_letters()
    {
        var rows = Show(new(Result("感染者", "abcdef")))[3..5];
        Assert.Equal(rows[0]["感染者".Length..], rows[1]["abcdef".Length..]);
    }

    [Fact]
    public void Thousands_of_outputs_and_times_fit_a_screen_and_say_what_is_left_out()
    {
        var names = Enumerable.Range(1, 5000).Select(i => $"a_rather_long_name_for_an_array[{i}]").ToArray();
        ImmutableArray<double> times = [.. Enumerable.Range(0, 10_001).Select(i => i / 10.0)];
        var result = Result(names) with { Series = new(times, [.. names.Select(name => new Track(name, times, times))]) };
        var lines = Show(new(result) { WithDeterministic = true });

        Assert.All(lines, line => Assert.InRange(Plain.Width(line), 0, 80));
        Assert.InRange(lines.Length, 100, 150);
        Assert.Contains(lines, line => line.Contains("4,970 more", StringComparison.Ordinal));
        Assert.Contains(lines, line => line.Contains("101 of 10,001 times", StringComparison.Ordinal));
        Assert.Contains(Show(new(result) { Shown = [names[^1]], WithSeries = false }),
            line => line.Contains("[5000]", StringComparison.Ordinal));
    }

    [Fact]
    public void A_mean_has_the_digits_that_its_interval_needs()
    {
        var result = Result() with { Outputs = [new("x", 100, 0.12345678, 1e-5, new(0.12345482, 0.12345874), 0, 1)] };
        Assert.Contains("0.1234548 to 0.1234587", Show(new(result))[3], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(318.4969, "318.5")]
    [InlineData(1234567.8, "1234568")]
    [InlineData(-0.000123456, "-0.0001235")]
    [InlineData(1.23456e15, "1.235e15")]
    [InlineData(2e-9, "2e-9")]
    [InlineData(double.PositiveInfinity, "Infinity")]
    public void Numbers_are_short(double value, string shown) => Assert.Equal(shown, Say.Number(value));

    [Fact]
    public void Values_are_read_as_people_type_them()
    {
        Assert.All(["1e6", "1_000_000", "1000000.0"], text => Assert.Equal(1_000_000, Typed.Whole(text, 1, long.MaxValue)));
        Assert.Equal(ulong.MaxValue, Typed.Whole("18446744073709551615", 0, ulong.MaxValue));
        Assert.All(["1,000", "1.5", "1e99", "NaN", ""],
            text => Assert.Throws<FormatException>(() => Typed.Whole(text, 1, long.MaxValue)));
        Assert.Equal(["S[a,b]", "[S1]", "I"], Typed.Split("S[a,b], [S1],I,"));
        Assert.Equal([new("C[1,2]", -3), new("p", 2)], RunOptions.Assignments(["p=1", "C[1,2]=-3,p=2"]).ToArray());
    }

    private static RunResult Result(params string[] names) => new("m", "poisson", 100, new() { Seed = 1 })
    {
        Outputs = [.. names.Select(name => new OutputSummary(name, 100, 54.123, 121.8, new(51.7, 56.5), 0, 581))],
    };

    private static string[] Show(ResultView view)
    {
        var page = new Page(80);
        view.WriteTo(page);
        return page.ToString().Split('\n');
    }
}
