using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Holds the spelling out of arrays to the limits.</summary>
internal sealed class Budget
{
    private long elements;
    private long terms;

    public static ModelException TooManyElements(Place place) =>
        new($"The model passes the limit on array elements: {Limits.ArrayElements} declarations and events in all.", place);

    /// <summary>Constants may nest in each other's indices, so their depths multiply, and only the stack can tell.</summary>
    public static void EnsureStack(Place? place)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack()) throw Syntax.TooDeep(place);
    }

    public void SpendElement(Place place)
    {
        if (++elements > Limits.ArrayElements) throw TooManyElements(place);
    }

    public void SpendTerms(int count, Place place) => Foresee(terms += count, place);

    /// <summary>A very long name counts as several terms, since each element holds a copy of it.</summary>
    public void SpendName(string name, Place place) => SpendTerms(name.Length / 32, place);

    /// <summary>Refuses a size that is known before the work is done.</summary>
    public static void Foresee(double terms, Place place)
    {
        if (terms > Limits.Terms)
            throw new ModelException(
                $"The model passes the limit on terms: {Limits.Terms} once its arrays are spelt out.", place);
    }
}
