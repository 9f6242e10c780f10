using static PoissonPlatform.Notation;

namespace PoissonPlatform.Abstractions.Tests.Building;

public class NotationTests
{
    [Fact]
    public void Every_function_of_the_language_has_a_method_that_keeps_its_arguments_in_order()
    {
        foreach (var signature in Signature.All.Where(each => !each.IsOperator && each.Most < int.MaxValue))
        {
            var arguments = Enumerable.Range(0, signature.Most).Select(i => Named($"x{i}")).ToArray<object>();
            var call = typeof(Notation).GetMethod(signature.Function.ToString())!.Invoke(null, arguments);
            Assert.Equal($"{signature.Name}({string.Join(", ", arguments)})", call!.ToString());
        }
    }

    [Fact]
    public void Optional_named_and_listed_arguments_are_written_as_in_a_file()
    {
        (Expr Built, string Text)[] cases =
        [
            (Exponential(rate: 2), "exponential(rate: 2)"),
            (Distribution("gamma", ("shape", 2), ("rate", 3)), "gamma(shape: 2, rate: 3)"),
            (Distribution("pareto", 1, T), "pareto(1, t)"),
            (Mixture((0.3, Fixed(1)), (0.7, Erlang(3, 4))), "mixture(0.3, fixed(1), 0.7, erlang(3, 4))"),
            (Empirical(1, 2.5), "empirical((1, 1), (2.5, 1))"),
            (Empirical((1, 3), (2, 4)), "empirical((1, 3), (2, 4))"),
            (DiscreteUniform(0, 3), "discrete_uniform(0, 3)"),
            (Delay(T, 2), "delay(t, 2)"),
            (Smooth(T, 2, start: 9), "smooth(t, 2, 1, 9)"),
            (Min(T, 1) + Max(Dim(1, 2), i => Named("S", i, "a")), "min(t, 1) + max(S[1,a], S[2,a])"),
            (Sum(Dim(1, 0), i => i) - Prod(Dim(1, 0), i => i), "0 - 1"),
            (Code("twice", x => 2 * x[0], Dt), "twice(dt)"),
        ];
        Assert.Equal(cases.Select(each => each.Text), cases.Select(each => each.Built.ToString()));
    }

    [Fact]
    public void An_exponential_takes_a_mean_or_a_rate_but_not_both() => Assert.Throws<ModelException>(() => Exponential(1, 1));
}
