using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

// What a script can ask of its entity.
internal sealed partial class Member
{
    private object[] attributes = [];

    public override long Id => id;

    public override string Process => population.Name;

    public override double Now
    {
        get
        {
            scheduler.Tick();
            return scheduler.Replication.Now;
        }
    }

    public override double this[Expr value] => scheduler.Surroundings.Read(value);

    public override void Set(Reference target, double value) => scheduler.Surroundings.Set(target.Name, value);

    public override double Move(double amount, Reference? from = null, Reference? to = null, double priority = 0) =>
        scheduler.Surroundings.Move(amount, from?.Name, to?.Name, priority);

    public override T Attributes<T>() => Surroundings.Find<T>(ref attributes);

    public override T Shared<T>() => scheduler.Surroundings.Shared<T>();

    public override IReadOnlyList<Entity> Members(Reference process) => scheduler.Population(process).Members;

    public override Chance Stream(string name) => scheduler.Chances[name];

    public override void Observe(Statistic statistic, double value) =>
        scheduler.Facilities.Find<Observations>(statistic, "statistic").Add(value);

    public override Entity Start(Reference process, Func<Entity, Script>? life = null) => scheduler.Population(process).Add(life);

    public override Entity Start(Func<Entity, Script> life) => scheduler.Create(population, life);

    public override void Join(Reference stock, double priority = 0)
    {
        if (isOver) throw scheduler.Fail($"joins '{stock.Name}' with an entity that has ended");
        End();
        Move(1, to: stock, priority: priority);
    }

    public override Pause Wait(double duration) => duration >= 0
        ? new Pause(scheduler, duration)
        : throw scheduler.Fail($"waits for {Site.Show(duration)}, but a time to wait must be 0 or more");

    public override Occurrence UntilAtLeast(Watch formula, double value) =>
        Own(Lookout(formula).Above.Await(Number(value, "waits for a value")));

    public override Occurrence UntilAtMost(Watch formula, double value) =>
        Own(Lookout(formula).Below.Await(Number(value, "waits for a value")));

    public override Occurrence<Occurrence> AnyOf(params ReadOnlySpan<Occurrence> occurrences) => occurrences.IsEmpty
        ? throw scheduler.Fail("waits for any of nothing")
        : Own(new Junction(scheduler, [.. occurrences], needed: 1));

    public override Occurrence AllOf(params ReadOnlySpan<Occurrence> occurrences) =>
        Own(new Junction(scheduler, [.. occurrences], occurrences.Length));

    public override Signal<T> NewSignal<T>() => new(scheduler);

    public override Occurrence Request(Resource resource, int units = 1, double priority = 0, bool preempt = false) =>
        Own(scheduler.Facilities.Pool(resource).Request(this, resource, units, Number(priority, "has a priority"), preempt));

    public override Occurrence Put<T>(Store<T> store, T item, double priority = 0) =>
        Own(scheduler.Facilities.Shelf(store).Put(item, Number(priority, "has a priority")));

    public override Occurrence<T> Get<T>(Store<T> store, Func<T, bool>? filter = null) =>
        Own(scheduler.Facilities.Shelf(store).Get(filter));

    public override Occurrence Put(Container container, double amount) => Own(Tank(container).Put(amount));

    public override Occurrence Get(Container container, double amount) => Own(Tank(container).Get(amount));

    public override Resource NewResource(int capacity = 1) => scheduler.Facilities.NewResource(capacity);

    public override Store<T> NewStore<T>(int capacity = int.MaxValue) => scheduler.Facilities.NewStore<T>(capacity);

    private Lookout Lookout(Watch formula) => scheduler.Facilities.Find<Lookout>(formula, "watch");

    private Tank Tank(Container container) => scheduler.Facilities.Find<Tank>(container, "container");

    private double Number(double value, string predicate) =>
        double.IsNaN(value) ? throw scheduler.Fail($"{predicate} that is NaN") : value;
}
