using System.Collections;

namespace PoissonPlatform;

/// <summary>The elements of an array, in the order declared.</summary>
/// <typeparam name="T">What each declaration returned.</typeparam>
public sealed class Elements<T> : IEnumerable<T>
{
    private readonly OrderedDictionary<string, T> elements = [];

    internal Elements()
    {
    }

    /// <summary>The element at these members, one from each dimension.</summary>
    public T this[params object[] members] => elements.TryGetValue(Subscripts.Join(members), out var element)
        ? element
        : throw new ModelException($"The index [{Subscripts.Join(members)}] is out of range: {Extent}.");

    private string Extent =>
        elements.Count == 0 ? "the array is empty" : $"the array runs from {Label(0)} to {Label(elements.Count - 1)}";

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => elements.Values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal void Add(object[] members, T element)
    {
        if (!elements.TryAdd(Subscripts.Join(members), element))
            throw new ModelException($"The member [{Subscripts.Join(members)}] is given twice.");
    }

    private string Label(int position) =>
        elements.GetAt(position) is var (key, element) && element is Reference reference ? reference.Name : $"[{key}]";
}
