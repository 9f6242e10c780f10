using PoissonPlatform.Kernel.Mechanisms.Queues;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>Objects by least key, and equal keys in the order added. Each has a seat, by which it can be removed.</summary>
internal sealed class Ranking<T> where T : class
{
    public const int NoSeat = -1;
    private Heap heap = new(tracksItems: true);
    private readonly List<T?> seats = [];
    private readonly Stack<int> vacant = [];

    public int Count => heap.Count;

    /// <summary>The least key, or infinity.</summary>
    public double Least => heap.Least;

    public T First => seats[(int)heap[0]]!;

    public void Clear()
    {
        heap.Clear();
        seats.Clear();
        vacant.Clear();
    }

    public int Add(double key, T item)
    {
        if (vacant.TryPop(out var seat)) seats[seat] = item;
        else
        {
            seat = seats.Count;
            seats.Add(item);
        }

        heap.Add(key, seat);
        return seat;
    }

    /// <summary>Frees a seat, if it is one, and marks it as none.</summary>
    public void Remove(ref int seat)
    {
        if (seat == NoSeat) return;
        heap.Remove(seat);
        seats[seat] = null;
        vacant.Push(seat);
        seat = NoSeat;
    }
}
