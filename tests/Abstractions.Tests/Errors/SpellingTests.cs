namespace PoissonPlatform.Abstractions.Tests.Errors;

public class SpellingTests
{
    [Theory]
    [InlineData("bta", "beta")]
    [InlineData("btea", "beta")]
    [InlineData("GAMMA", "gamma")]
    [InlineData("s", "S")]
    [InlineData("x", null)]
    [InlineData("population", null)]
    public void A_slip_finds_its_name_and_a_stranger_finds_none(string written, string? meant) =>
        Assert.Equal(meant, Spelling.Nearest(written, ["beta", "gamma", "S"]));

    [Fact]
    public void Names_that_look_alike_are_told_apart_in_words() =>
        Assert.Contains("accent", Spelling.Suggest("S\u00F6dra", ["So\u0308dra"]), StringComparison.Ordinal);

    [Fact]
    public void A_tie_does_not_depend_on_the_order_of_the_names() =>
        Assert.All(
            [["k1", "k2"], new[] { "k2", "k1" }], known => Assert.Equal(" Did you mean 'k1'?", Spelling.Suggest("k3", known)));
}
