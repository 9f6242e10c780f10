using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Processes;

public class FacilityTests : Scene
{
    private void Job(
        string name, Resource resource, double at, double length, int units = 1, double priority = 0, bool preempt = false) =>
        Actor(async me =>
        {
            await me.Wait(at);
            try
            {
                using var claim = me.Request(resource, units, priority, preempt);
                await claim;
                await me.Wait(length);
                Note(me, name);
            }
            catch (Interruption interruption) when (interruption.Cause is Preemption loss)
            {
                Note(me, $"{name} out for {loss.By.Process} since {loss.Since}");
            }
        });

    [Fact]
    public void A_small_request_does_not_overtake_a_large_one()
    {
        var pool = Model.Resource("pool", 10);
        foreach (var (at, units) in new[] { 7, 7, 1 }.Index()) Job($"job {at}", pool, at, 10, units);
        Assert.Equal("job 0 at 10, job 1 at 20, job 2 at 20", Played());
    }

    [Fact]
    public void Nor_does_it_at_a_container()
    {
        var tank = Model.Container("tank", start: 10, capacity: 10);
        Model.Process("job", 3, async me =>
        {
            var amount = me.Id < 2 ? 7 : 1;
            await me.Wait(me.Id);
            await me.Get(tank, amount);
            await me.Wait(10);
            await me.Put(tank, amount);
            Note(me, me.Id);
        });
        Assert.Equal("0 at 10, 1 at 20, 2 at 20", Played());
    }

    [Fact]
    public void A_put_waits_for_room_in_a_container()
    {
        var tank = Model.Container("tank", start: 0.3, capacity: 0.3);
        Model.Every(1).Move(0.1, from: tank);
        Actor(async me =>
        {
            await me.Put(tank, 0.3);
            Note(me, Math.Round(me[tank], 9));
        });
        Assert.Equal("0.3 at 3", Played(until: 5));
    }

    [Fact]
    public void A_lower_priority_goes_first_and_equals_go_as_they_came()
    {
        var desk = Model.Resource("desk", 1);
        foreach (var (at, priority) in new[] { 5, 2, 1, 2, 1 }.Index()) Job($"{at}", desk, at, 10, priority: priority);
        var result = Run(until: 45);
        Assert.Equal("0 at 10, 2 at 20, 4 at 30, 1 at 40", Log);
        Assert.Equal((1, 0), (result["desk"].Mean, result["desk.waiting"].Mean));
    }

    [Fact]
    public void Preemption_takes_from_the_worst_and_latest_holder_and_never_from_an_equal()
    {
        var crew = Model.Resource("crew", 2);
        Job("a", crew, 0, 10, priority: 3);
        Job("b", crew, 1, 10, priority: 3);
        Job("c", crew, 2, 1, priority: 3, preempt: true);
        Job("d", crew, 3, 2, priority: 0, preempt: true);
        Assert.Equal("b out for actor3 since 1 at 3, d at 5, c at 6, a at 10", Played());
    }

    [Fact]
    public void One_who_gives_up_leaves_the_line()
    {
        var desk = Model.Resource("desk", 1);
        Job("first", desk, 0, 10);
        Actor(async me =>
        {
            await me.Wait(1);
            using (var claim = me.Request(desk)) Note(me, await me.AnyOf(claim, me.Wait(3)) == claim);
            Note(me, me[desk.Waiting]);
            await me.Wait(50);
        });
        Job("third", desk, 2, 1);
        Assert.Equal("False at 4, 1 at 4, first at 10, third at 11", Played());
    }

    [Fact]
    public void A_full_store_holds_up_its_producer()
    {
        var belt = Model.Store<int>("belt", capacity: 2);
        Actor(async me =>
        {
            for (var item = 1; item <= 4; item++) await me.Put(belt, item);
            Note(me, $"made, {me[belt]} left");
        });
        Actor(async me =>
        {
            while (true)
            {
                await me.Wait(5);
                Note(me, await me.Get(belt));
            }
        });
        Assert.Equal("1 at 5, 2 at 10, made, 2 left at 10, 3 at 15, 4 at 20", Played());
    }

    [Fact]
    public void A_filter_blocks_no_one_else_and_items_go_by_priority()
    {
        var bin = Model.Store<string>("bin");
        Actor(async me => Note(me, await me.Get(bin, item => item.Length > 3)));
        Actor(async me =>
        {
            await me.Put(bin, "a", priority: 2);
            await me.Put(bin, "b", priority: 1);
            await me.Wait(2);
            await me.Put(bin, "long");
        });
        Actor(async me => Note(me, await me.Get(bin) + await me.Get(bin)));
        Assert.Equal("ba at 0, long at 2", Played());
    }

    [Fact]
    public void An_entity_may_make_a_mailbox_and_a_lock_of_its_own()
    {
        Actor(async me =>
        {
            var (mail, door) = (me.NewStore<string>(), me.NewResource());
            await me.Request(door);
            me.Start(async other =>
            {
                await other.Request(door);
                Note(other, await other.Get(mail));
            });
            await me.Put(mail, "hello");
            await me.Wait(3);
        });
        Assert.Equal("hello at 3", Played());
    }
}
