using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>The items that a watcher has been told of since it last looked, each once.</summary>
internal sealed class StaleItems(int count)
{
    private readonly bool[] listed = new bool[count];
    private readonly List<int> items = new(count);

    public ReadOnlySpan<int> Items => CollectionsMarshal.AsSpan(items);

    public bool Holds(int item) => listed[item];

    public void Add(int item)
    {
        if (listed[item]) return;
        listed[item] = true;
        items.Add(item);
    }

    public void Clear()
    {
        foreach (var item in Items) listed[item] = false;
        items.Clear();
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        snapshot.SaveOrRestore(listed);
        snapshot.SaveOrRestore(items);
    }
}
