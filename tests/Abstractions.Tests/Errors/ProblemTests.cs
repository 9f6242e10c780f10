namespace PoissonPlatform.Abstractions.Tests.Errors;

public class ProblemTests
{
    [Fact]
    public void The_caret_stands_under_the_column_even_after_a_tab() =>
        Assert.Equal(
            "a.pos:2:6: Wrong.\n   let x\n       ^", new Problem("Wrong.", new Place("a.pos", 2, 6, "\tlet x")).ToString());

    [Fact]
    public void A_long_line_is_cut_around_the_column()
    {
        var line = new string('a', 5000) + "X" + new string('b', 5000);
        var shown = new Problem("Wrong.", new Place("a.pos", 1, 5001, line)).ToString().Split('\n');
        Assert.InRange(shown[1].Length, 1, 130);
        Assert.Equal(shown[1].IndexOf('X'), shown[2].IndexOf('^'));
    }

    [Fact]
    public void What_is_not_known_is_left_out() =>
        Assert.Equal("One.\na.pos:1:2: Two.", new ModelException([new("One."), new("Two.", new Place("a.pos", 1, 2))]).Message);
}
