using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>What stands behind a facility in a replication.</summary>
internal interface IFacility
{
    void Start(double capacity);
}

/// <summary>Finds the resource, store, container, watch or statistic that a script names.</summary>
internal sealed class Facilities
{
    private readonly Scheduler scheduler;
    private readonly Dictionary<string, (Facility Declared, IFacility Live, Routine Capacity)> all = [];

    public Facilities(Scheduler scheduler)
    {
        this.scheduler = scheduler;
        foreach (var facility in scheduler.Replication.Plan.Model.Facilities.OrderBy(
            facility => facility.Name, StringComparer.Ordinal))
        {
            var capacity =
                scheduler.Replication.Compile(facility.Capacity ?? double.PositiveInfinity, Site.Of(facility, "capacity"));
            if (capacity.IsConstant && Refusal(facility, capacity.Results[0]) is { } wrong)
                throw new ModelException($"{Site.Of(facility)} {wrong}.", facility.Place);
            all[facility.Name] = (facility, Make(facility), capacity);
        }
    }

    public void Start()
    {
        foreach (var (declared, live, routine) in all.Values)
        {
            var capacity = routine.Evaluate();
            live.Start(Refusal(declared, capacity) is { } wrong ? throw scheduler.Fail(wrong, Site.Of(declared)) : capacity);
        }
    }

    public T Find<T>(Reference handle, string kind) where T : class, IFacility
    {
        scheduler.Tick();
        return all.GetValueOrDefault(handle.Name).Live as T
            ?? throw scheduler.Fail($"uses '{handle.Name}', which is no {kind} of this model");
    }

    public Pool Pool(Resource resource) => resource is OwnResource own ? own.Pool : Find<Pool>(resource, "resource");

    public Shelf<T> Shelf<T>(Store<T> store)
    {
        if (store is OwnStore<T> own) return own.Shelf;
        var site = Find<Storeroom>(store, "store");
        return (site.Shelf ??= new Shelf<T>(scheduler, site.Capacity, site.Slots)) as Shelf<T>
            ?? throw scheduler.Fail($"uses store '{store.Name}' for items of a second type, {typeof(T).Name}");
    }

    public Resource NewResource(int capacity)
    {
        var pool = new Pool(scheduler, []);
        pool.Start(capacity >= 0 ? capacity : throw scheduler.Fail($"makes a resource with the capacity {capacity}"));
        return new OwnResource(pool);
    }

    public Store<T> NewStore<T>(int capacity) => capacity > 0
        ? new OwnStore<T>(new Shelf<T>(scheduler, capacity, []))
        : throw scheduler.Fail($"makes a store with the capacity {capacity}");

    private static string? Refusal(Facility facility, double capacity)
    {
        var (least, isWhole) = (facility.Kind == FacilityKind.Store ? 1 : 0, facility.Kind != FacilityKind.Container);
        return capacity >= least && (!isWhole || capacity == Math.Floor(capacity)) ? null
            : $"has the capacity {Site.Show(capacity)}, but it must be a {(isWhole ? "whole " : "")}number from {least}";
    }

    private IFacility Make(Facility facility)
    {
        int[] slots = [.. facility.Levels.Select(scheduler.Replication.Plan.Scope.Slot)];
        return facility.Kind switch
        {
            FacilityKind.Resource => new Pool(scheduler, slots),
            FacilityKind.Store => new Storeroom(slots),
            FacilityKind.Container => new Tank(scheduler, facility),
            FacilityKind.Watch => new Lookout(scheduler, facility),
            _ => new Observations(scheduler, facility, slots),
        };
    }

    // The type of a store's items is known only when a script first uses it.
    private sealed class Storeroom(int[] slots) : IFacility
    {
        public int[] Slots => slots;

        public double Capacity { get; private set; }

        public object? Shelf { get; set; }

        public void Start(double capacity) => (Capacity, Shelf) = (capacity, null);
    }

    private sealed record OwnResource(Pool Pool) : Resource("unnamed");

    private sealed record OwnStore<T>(Shelf<T> Shelf) : Store<T>("unnamed");
}
