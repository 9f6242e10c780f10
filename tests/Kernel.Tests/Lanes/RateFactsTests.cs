using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Tests.Expressions;

namespace PoissonPlatform.Kernel.Tests.Lanes;

public class RateFactsTests
{
    private static readonly Table Falling = new("falling", [0, 0.3, 2], [1, 0.7, 0]);

    [Theory]
    [InlineData("x * y", true)]
    [InlineData("(1 + 0.3 * sin(x / 10)) * y", true)]
    [InlineData("exp(-x) * y / (1 + x)", true)]
    [InlineData("1 - y / 3", true)]
    [InlineData("1 + max(x - y, 0)", true)]
    [InlineData("abs(x - y) + sqrt(x) + y^0.9", true)]
    [InlineData("if(x > 1, 0.9, y) + (x < y)", true)]
    [InlineData("0.1 + falling(x)", true)]
    [InlineData("1 - y / 2.9", false)]
    [InlineData("x / y", false)]
    [InlineData("sqrt(x - 1)", false)]
    [InlineData("(x - 1)^0.5", false)]
    [InlineData("y^-1", false)]
    [InlineData("exp(400 * x)", false)]
    [InlineData("-x * 0", false)]
    [InlineData("min(x, -(y * 0))", false)]
    [InlineData("max(x, -y)", false)]
    [InlineData("falling(x) - 0.1", false)]
    public void A_rate_is_sound_only_if_every_value_is_finite_and_has_no_minus_sign(string text, bool isSound)
    {
        var (tape, facts, cells) = (new Tape(), new RateFacts(3), new double[2]);
        var (x, y) = (tape.Load(new Address(0)), tape.Load(new Address(1)));
        facts.Limit(x, (0, 2));
        facts.IsCount(y);
        var rate = Evaluation.Formula(text, x, y, Falling).Number;
        var (routine, (least, most)) = (new Routine(tape, [rate], cells), facts.Range(rate));

        Assert.Equal(isSound, facts.IsSound(rate));
        for (var i = 0; i < 4 * 201 && !double.IsNaN(least); i++)
        {
            (cells[0], cells[1]) = (i / 4 / 100.0, i % 4);
            Assert.InRange(routine.Evaluate(), least, most);
            Assert.False(isSound && double.IsNegative(routine.Evaluate()));
        }
    }
}
