namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Holds the spelling out of arrays to the limits.</summary>
internal sealed class Budget
{
    private long elements;
    private long terms;

    public static ModelException TooManyElements(Place place) =>
        new($"The model passes the limit on array elements: {Limits.ArrayElements} declarations and events in all.", place);

    public void SpendElement(Place place)
    {
        if (++elements > Limits.ArrayElements) throw TooManyElements(place);
    }

    public void SpendTerms(int count, Place place) => Foresee(terms += count, place);

    /// <summary>Refuses a size that is known before the work is done.</summary>
    public static void Foresee(double terms, Place place)
    {
        if (terms > Limits.Terms)
            throw new ModelException($"The model passes the limit on terms: {Limits.Terms} once its arrays are spelt out.", place);
    }
}
