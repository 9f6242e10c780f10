using System.Globalization;
using System.Text;

namespace PoissonPlatform.Kernel.Tests.Time;

/// <summary>Writes small random networks of flows, with every shape of source that the guard treats differently.</summary>
internal static class RandomNetwork
{
    public static string Text(int seed)
    {
        var random = new Random(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        var stocks = Enumerable.Range(0, random.Next(1, 6)).Select(i => $"X{i}").ToArray();
        var text = new StringBuilder($"param k = {Any("0.7", "uniform(0.2, 1)")}\nlevel paid = 0.5\n");
        foreach (var stock in stocks)
            text.Append(CultureInfo.InvariantCulture,
                $"stock {stock} = {Any("0", "1", "3", "7", "40", "300", "discrete_uniform(0, 50)")}\n");

        for (var f = random.Next(1, 8); f > 0; f--)
        {
            var (a, b, c) = (Any(stocks), Any(stocks), Any(stocks));
            var sides = Any($"{a} -> {b}", $"{a} ->", $"-> {a}", $"{a} + {b} -> {c}", $"2 {a} -> {b}", $"2 {a} -> {a}",
                $"{a} + {b} -> {a} + {c}", $"{a} -> 0.3 paid");
            var rate = Any($"k * {a} / 3", "2.5", $"min(0.01 * {a} * {b} / (1 + abs({c}) / 50), 60)", $"min({a}, 4)",
                $"exp(-{b} / 20)", $"if({c} > 5, k, 3) * sqrt(abs({a}))", $"mod({a}, 3)");
            text.Append(CultureInfo.InvariantCulture, $"flow f{f}: {sides} @ {rate}\n");
        }

        text.Append(Any("", "", $"stop when {Any(stocks)} == 0\n", $"stop when {Any(stocks)} > 45 or paid > 3\n"));
        return text.Append(CultureInfo.InvariantCulture,
            $"time {Any("0", "1.5")} to {Any("3", "4.07")} step {Any("0.05", "0.1", "0.5", "1 / 3")}\noutput end = t").ToString();
    }
}
