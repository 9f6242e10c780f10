namespace PoissonPlatform;

/// <summary>Draws members without replacement from groups, such as cells or compartments.</summary>
public static class Urn
{
    private const int Few = 24;

    /// <summary>
    /// Moves members chosen at random, in a multivariate hypergeometric split, from one set of groups to another.
    /// </summary>
    /// <param name="groups">The whole number in each group. The drawn are taken from it.</param>
    /// <param name="count">How many to draw: at most all.</param>
    /// <param name="drawn">Set to the number drawn from each group.</param>
    /// <param name="stream">The source of chance.</param>
    public static void Draw(Span<double> groups, double count, Span<double> drawn, RandomStream stream)
    {
        double total = 0, taken = 0;
        foreach (var members in groups) total += members;
        count = Math.Min(count, total);
        drawn.Clear();

        // Tossing a coin for each member picks a uniform subset of about the right size. Mending the miss in the same way keeps
        // it uniform, and each miss is about the square root of the last, so a few passes serve any count.
        while (Math.Abs(count - taken) > Few)
        {
            taken += count > taken
                ? Toss(groups, drawn, (count - taken) / (total - taken), stream)
                : -Toss(drawn, groups, (taken - count) / taken, stream);
        }

        for (; taken < count; taken++) Pick(groups, drawn, total - taken, stream);
        for (; taken > count; taken--) Pick(drawn, groups, taken, stream);
    }

    private static double Toss(Span<double> from, Span<double> to, double probability, RandomStream stream)
    {
        double moved = 0;
        for (var i = 0; i < from.Length; i++)
        {
            if (from[i] == 0) continue;
            var heads = stream.Binomial(from[i], probability);
            (from[i], to[i], moved) = (from[i] - heads, to[i] + heads, moved + heads);
        }

        return moved;
    }

    private static void Pick(Span<double> from, Span<double> to, double total, RandomStream stream)
    {
        var rank = Math.Min(Math.Floor(stream.Uniform() * total), total - 1);
        var i = 0;
        while ((rank -= from[i]) >= 0) i++;
        from[i]--;
        to[i]++;
    }
}
