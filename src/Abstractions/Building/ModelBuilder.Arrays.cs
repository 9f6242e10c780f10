namespace PoissonPlatform;

public sealed partial class ModelBuilder
{
    // The members of every For that is under way, outermost first. They become the subscripts of what is declared.
    private object[] members = [];

    /// <summary>
    /// Declares an array: what <paramref name="declare"/> names <c>S</c> for the member <c>a</c> becomes <c>S[a]</c>.
    /// </summary>
    /// <param name="dim">Whole numbers, labels, the values of an enum, or anything else that prints as a subscript.</param>
    /// <param name="declare">Declares one element.</param>
    public Elements<T> For<TA, T>(IEnumerable<TA> dim, Func<TA, T> declare) where TA : notnull =>
        Spell(dim.Select(a => new object[] { a }), at => declare((TA)at[0]));

    /// <summary>Declares an array in two dimensions.</summary>
    public Elements<T> For<TA, TB, T>(IEnumerable<TA> first, IEnumerable<TB> second, Func<TA, TB, T> declare)
        where TA : notnull where TB : notnull =>
        Spell(from a in first from b in second select new object[] { a, b }, at => declare((TA)at[0], (TB)at[1]));

    /// <summary>Declares an array in three dimensions. For more, nest one call in another.</summary>
    public Elements<T> For<TA, TB, TC, T>(
        IEnumerable<TA> first, IEnumerable<TB> second, IEnumerable<TC> third, Func<TA, TB, TC, T> declare)
        where TA : notnull where TB : notnull where TC : notnull =>
        Spell(
            from a in first from b in second from c in third select new object[] { a, b, c },
            at => declare((TA)at[0], (TB)at[1], (TC)at[2]));

    /// <summary>Makes several declarations for each member, all with its subscript.</summary>
    public void For<TA>(IEnumerable<TA> dim, Action<TA> declare) where TA : notnull => For(dim, a =>
    {
        declare(a);
        return a;
    });

    private Elements<T> Spell<T>(IEnumerable<object[]> combinations, Func<object[], T> declare)
    {
        var (outer, elements) = (members, new Elements<T>());
        try
        {
            foreach (var combination in combinations)
            {
                members = [.. outer, .. combination];
                elements.Add(combination, declare(combination));
            }
        }
        finally
        {
            members = outer;
        }

        return elements;
    }
}
