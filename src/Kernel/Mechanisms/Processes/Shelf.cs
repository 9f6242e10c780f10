using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>A store: items in order of priority and arrival, those who wait to take one, and those who wait for room.</summary>
/// <param name="scheduler">The scheduler.</param>
/// <param name="capacity">The most items.</param>
/// <param name="slots">Where their number is shown, or nothing.</param>
internal sealed class Shelf<T>(Scheduler scheduler, double capacity, int[] slots)
{
    private readonly Scheduler scheduler = scheduler;
    private readonly LinkedList<(T Item, double Priority)> items = [];
    private readonly LinkedList<Taking> takers = [];
    private readonly LinkedList<Giving> givers = [];

    public Giving Put(T item, double priority)
    {
        if (items.Count + givers.Count >= Limits.Entities)
            throw scheduler.Fail($"has filled a store past the limit of {Limits.Entities} entities");
        var giving = new Giving(this, item, priority);
        givers.AddLast(giving.Node);
        Settle();
        return giving;
    }

    /// <summary>Those who wait have refused every item here, so a newcomer overtakes no one by taking one.</summary>
    public Taking Get(Func<T, bool>? filter)
    {
        var taking = new Taking(this, filter);
        var found = items.First;
        while (found is not null && !taking.Accepts(found.Value.Item)) found = found.Next;
        if (found is null)
        {
            takers.AddLast(taking.Node);
            return taking;
        }

        items.Remove(found);
        taking.Receive(found.Value.Item);
        Settle();
        return taking;
    }

    private void Settle()
    {
        while (items.Count < capacity && givers.First?.Value is { } giving)
        {
            giving.Done();
            var taker = takers.First;
            while (taker is not null && !taker.Value.Accepts(giving.Item)) taker = taker.Next;
            if (taker is null) SaveOrRestore(giving.Item, giving.Priority);
            else taker.Value.Receive(giving.Item);
        }

        if (slots.Length > 0) scheduler.Replication.Write(slots[0], items.Count);
    }

    private void SaveOrRestore(T item, double priority)
    {
        var before = items.Last;
        while (before is not null && before.Value.Priority > priority) before = before.Previous;
        if (before is null) items.AddFirst((item, priority));
        else items.AddAfter(before, (item, priority));
    }

    internal sealed class Taking(Shelf<T> shelf, Func<T, bool>? filter) : Occurrence<T>(shelf.scheduler), IOwned
    {
        public LinkedListNode<Taking> Node => field ??= new(this);

        public bool IsOpen => !HasHappened && Node.List is not null;

        public bool Accepts(T item) => filter is null || filter(item);

        public void Receive(T item)
        {
            Withdraw();
            Happen(item);
        }

        private protected override void Withdraw() => Node.List?.Remove(Node);
    }

    internal sealed class Giving(Shelf<T> shelf, T item, double priority) : Occurrence(shelf.scheduler), IOwned
    {
        public LinkedListNode<Giving> Node => field ??= new(this);

        public T Item => item;

        public double Priority => priority;

        public bool IsOpen => Node.List is not null;

        public void Done()
        {
            Withdraw();
            Happen();
        }

        private protected override void Withdraw() => Node.List?.Remove(Node);
    }
}
