using PoissonPlatform.Studies.Fitting;

namespace PoissonPlatform.Studies.Tests.Fitting;

public class EvidenceTests
{
    [Theory]
    [InlineData("t,arrival\n1,5\n3,5")]
    [InlineData("```csv\nt,arrival\n1,5\n3,5\n```")]
    [InlineData("t,arrival\n1,5\n2,NA\n3,5")]
    [InlineData("Cases by day\n\nTime;ARRIVAL\n3,0;5\n;\n2,0;\n1,0;5\n")]
    public void A_count_after_a_gap_covers_only_its_own_period(string csv)
    {
        var result = Fits.Of(Fits.Arrivals, csv, "rate");
        Assert.Equal(5, result.Parameters[0].Estimate, 1e-4);
        Assert.Equal((3, 5), (result.Series[0].Points[^1].Time, Math.Round(result.Series[0].Points[^1].Expected, 3)));
    }

    [Fact]
    public void A_heading_in_words_finds_its_name() => Assert.Equal(5, Fits.Of(
        Fits.Arrivals.Replace("arrival", "new_cases", StringComparison.Ordinal), "t,New cases\n1,5\n2,5", "rate")
            .Parameters[0].Estimate, 1e-4);

    [Fact]
    public void Uneven_counts_reach_back_to_the_row_before_and_may_be_a_share_of_a_rise() => Assert.Equal(10, Fits.Of(
        Fits.Arrivals, "t,cases\n1,5\n3.5,12.5", "rate", new() { Bootstrap = 0, Uneven = true, Observe = ["cases=0.5*new(X)"] })
            .Parameters[0].Estimate, 1e-4);

    [Theory]
    [InlineData("2024-02-28|2024-02-29|2024-03-02")]
    [InlineData("28/02/2024|29/02/2024|02/03/2024")]
    [InlineData("2/28/24|2/29/24|3/2/24")]
    [InlineData("28.02.2024|29.02.2024|2.3.2024")]
    [InlineData("28-Feb-24|29-Feb-24|02-Mar-24")]
    [InlineData("\"Wednesday, February 28th, 2024\"|\"Feb 29, 2024\"|2 March 2024")]
    [InlineData("2024-02-28T00:00:00Z|2024-02-29 12:00 AM|2024-03-02T01:00:00+01:00")]
    [InlineData("20240228|20240229|20240302")]
    [InlineData("2024年2月28日|2024年2月29日|2024年3月2日")]
    [InlineData("２０２４／０２／２８|２０２４／０２／２９|２０２４／０３／０２")]
    [InlineData("45350|45351|45353")]
    public void Dates_are_read_in_ordinary_spellings(string dates) => Assert.Equal([1, 2, 4], Times(dates, new()));

    [Fact]
    public void An_order_an_origin_and_a_unit_place_dates_on_the_clock()
    {
        Assert.Equal([1, 2, 4], Times("01/02/2024|02/02/2024|04/02/2024", new() { DateOrder = DateOrder.Dmy }));
        Assert.Equal(
            [1, 2, 4], Times("01/02/2024|02/02/2024|04/02/2024", new() { DateOrder = DateOrder.Mdy, Unit = CalendarUnit.Month }));
        Assert.Equal([2, 3], Times("2024-01-15|2024-01-22", new() { Origin = "1 Jan 2024", Unit = CalendarUnit.Week }));
        Assert.Equal([1, 2], Times("1991|1992", new() { Origin = "1990" }));
    }

    [Theory]
    [InlineData("date,X\n01/02/2024,1\n02/02/2024,2", "data.csv:2:1: The date '01/02/2024' is ambiguous")]
    [InlineData("date,X\n2024-02-28,1\n2024-02-30,2", "data.csv:3:1: '2024-02-30' is not a time")]
    [InlineData("t,cases\n1,1\n2,2", "--observe COLUMN=NAME")]
    [InlineData("t,X\n1,1\n3,-2", "data.csv:3:3: The value -2 of 'X' at time 3 is impossible")]
    [InlineData("t,X\n1,1\n3,2.5", "at time 3 is impossible")]
    [InlineData("t,X\n0,4\n3,2", "at time 0 is impossible: the model expects 0")]
    [InlineData("t,X\n1,1\n1,2", "also on line 2")]
    [InlineData("t,X\n-1,1\n1,2", "before the model starts")]
    [InlineData("t,X\n1,1\n,2", "no time")]
    [InlineData("t,X\n1,1\n2,many", "'many' is not a number")]
    [InlineData("t,arrival\n0,1\n1,2", "covers time before the model starts")]
    [InlineData("t,arrival\n2,1\n4,2\n7,2", "Give --period")]
    [InlineData("t,X\n1,1", "more observations than unknowns")]
    public void Bad_data_are_named(string csv, string cause) => Assert.Contains(cause, Assert.Throws<ModelException>(
        () => Fits.Of(Fits.Arrivals, csv, "rate", new() { Bootstrap = 0, Noise = Scatter.Poisson })).Message,
            StringComparison.Ordinal);

    [Fact]
    public void An_unknown_column_is_named() =>
        Assert.Contains("no column headed 'case'. Did you mean 'cases'?", Assert.Throws<ModelException>(
        () => Fits.Of(Fits.Arrivals, "t,cases\n1,1\n2,2", "rate", new() { Observe = ["case=arrival"] })).Message,
            StringComparison.Ordinal);

    private static IEnumerable<double> Times(string dates, FitOptions options) =>
        Fits.Observer(
            Fits.Arrivals, "date,arrival\n" + string.Join('\n', dates.Split('|').Select(date => date + ",5")), options, new())
            .Evidence.Data.Select(datum => datum.Time);
}
