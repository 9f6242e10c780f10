using PoissonPlatform.Kernel.Time;
using PoissonPlatform.Plugins.Importers;
using PoissonPlatform.Processes;
using static PoissonPlatform.Notation;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Processes;

public class ProcessTests : Scene
{
    [Fact]
    public void Entities_take_turns_in_order_of_time_and_then_of_asking()
    {
        Model.Process("runner", 3, async me =>
        {
            await me.Wait(me.Id == 0 ? 2 : 1);
            Note(me, me.Id);
            await me.Wait(1);
            Note(me, me.Id);
        });
        Assert.Equal("1 at 1, 2 at 1, 0 at 2, 1 at 2, 2 at 2", Played(until: 2));
    }

    [Fact]
    public void A_script_may_call_others_for_their_values_and_exceptions()
    {
        static async Script<int> Count(Entity me, int left)
        {
            if (left == 0) return 0;
            await me.Wait(1);
            return left == 9 ? throw new FormatException("nine") : 1 + await Count(me, left - 1);
        }

        Actor(async me =>
        {
            Note(me, await Count(me, 3) + await Count(me, 0));
            try
            {
                await Count(me, 10);
            }
            catch (FormatException thrown)
            {
                Note(me, thrown.Message);
            }
        });
        Assert.Equal("3 at 3, nine at 5", Played());
    }

    [Fact]
    public void An_entity_may_wait_for_others_for_any_or_for_all()
    {
        var child = Model.Process("child", 0, async me => await me.Wait(me.Attributes<Traits>().Size));
        Actor(async me =>
        {
            Entity[] children = [me.Start(child), me.Start(child), me.Start(async other => await other.Wait(7))];
            (children[0].Attributes<Traits>().Size, children[1].Attributes<Traits>().Size) = (5, 2);
            Note(me, me[child]);
            Note(me, await me.AnyOf(children[0].Ended, children[1].Ended, me.Wait(3)) == children[1].Ended);
            Note(me, me.Members(child).Single() == children[0]);
            await me.AllOf([.. children.Select(each => each.Ended)]);
            await me.AllOf();
            Note(me, me[child]);
        });
        Assert.Equal("2 at 0, True at 2, True at 2, 0 at 7", Played());
    }

    [Fact]
    public void A_signal_wakes_all_who_wait_for_it()
    {
        Model.Process("guest", 2, async me => Note(me, await (me.Shared<Traits>().Bell ??= me.NewSignal<string>())));
        Actor(async me =>
        {
            await me.Wait(4);
            me.Shared<Traits>().Bell!.Raise("dinner");
        });
        Assert.Equal("dinner at 4, dinner at 4", Played());
    }

    [Fact]
    public void An_interruption_cuts_a_wait_short_and_the_wait_can_be_taken_up_again()
    {
        var sleeper = Actor(async me =>
        {
            var morning = me.Wait(8).Start();
            while (!morning.HasHappened)
            {
                try
                {
                    await morning;
                }
                catch (Interruption interruption)
                {
                    Note(me, interruption.Cause);
                }
            }

            Note(me, "up");
        });
        Actor(async me =>
        {
            var victim = me.Members(sleeper)[0];
            await me.Wait(3);
            victim.Interrupt("one");
            victim.Interrupt("two");
            await victim.Ended;
            victim.Interrupt("too late");
        });
        Assert.Equal("one at 3, two at 3, up at 8", Played());
    }

    [Fact]
    public void A_process_reads_and_changes_the_model_and_ends_by_joining_a_stock()
    {
        var (price, till, shelf) = (Model.Param("price", 2), Model.Level("till"), Model.Stock("shelf", 3));
        var (bill, twice) = (Model.Let("bill", price * shelf), Model.Param("twice", 2 * price));
        var desk = Model.Queue("desk", 1, 10);
        var actor = Actor(async me =>
        {
            me.Set(price, 5);
            me.Set(till, me[bill] + me[twice + 0.5]);
            Note(me, me.Move(9, shelf, desk));
            await me.Wait(1);
            Note(me, me[desk.Waiting]);
            me.Join(shelf);
            await me.Wait(0);
            Note(me, "never");
        }, price);
        var result = Run();
        Assert.Equal("3 at 0, 2 at 1", Log);
        Assert.Equal([25.5, 1, 0], new[] { till, shelf, actor }.Select(state => result[state.Name].Mean));
    }

    [Fact]
    public void A_member_that_is_drawn_out_releases_its_claims_and_never_goes_on()
    {
        var bed = Model.Resource("bed", 1);
        var patient = Actor(async me =>
        {
            await me.Request(bed);
            await me.Wait(10);
            Note(me, "never");
        });
        Actor(async me =>
        {
            await me.Request(bed);
            Note(me, "bed");
        });
        Model.At(4).Move(1, from: patient);
        Assert.Equal("bed at 4", Played());
    }

    [Fact]
    public void A_condition_on_a_stock_is_met_when_an_event_makes_it_so()
    {
        var stock = Model.Stock("stock");
        var enough = Model.Watch("enough", stock >= 3);
        Model.Every(2).Move(1, to: stock);
        Actor(async me =>
        {
            await me.Until(enough);
            await me.Until(enough);
            Note(me, me[stock]);
        });
        Assert.Equal("3 at 6", Played());
    }

    [Fact]
    public void A_statistic_becomes_outputs()
    {
        var size = Model.Statistic("size");
        Model.Process("each", 4, async me =>
        {
            await me.Wait(1);
            me.Observe(size, 2 * me.Id);
        });
        var result = Run();
        Assert.Equal([3, 4, 0, 6], new[] { size, size.Count, size.Min, size.Max }.Select(output => result[output.Name].Mean));
        Assert.Equal(Math.Sqrt(20.0 / 3), result["size.sd"].Mean, 12);
    }

    [Theory]
    [InlineData("throw", "process 'actor0' threw FormatException: oops (at time 2, in replication 0)")]
    [InlineData("zero", "process 'actor0' loops while time stands still")]
    [InlineData("spin", "process 'actor0' loops while time stands still")]
    [InlineData("negative", "waits for -1")]
    [InlineData("caught", "waits for -1")]
    [InlineData("task", "cannot await a Task")]
    [InlineData("unawaited", "waits for two things at once")]
    [InlineData("interrupt", "did not catch the Interruption")]
    [InlineData("param", "must list under 'sets'")]
    [InlineData("fraction", "no number of entities for stock 'actor0'")]
    [InlineData("unknown", "reads 'nothing', which is not declared")]
    [InlineData("draw", "cannot draw from exponential")]
    [InlineData("crowd", "outgrown the limit")]
    public void A_fault_names_the_process(string fault, string cause)
    {
        var p = Model.Param("p", 1);
        static async Script Nap(Entity me) => await me.Wait(1);
        Actor(async me =>
        {
            await me.Wait(2);
            while (fault == "zero") await me.Wait(0);
            while (fault == "spin" && me.Now < 3) continue;
            switch (fault)
            {
                case "throw": throw new FormatException("oops");
                case "negative": await me.Wait(-1); break;
                case "caught": Assert.ThrowsAny<Exception>(() => me.Wait(-1)); break;
                case "task": await new TaskCompletionSource().Task; break;
                case "unawaited": _ = Nap(me); break;
                case "interrupt": me.Interrupt(); break;
                case "param": me.Set(p, 2); break;
                case "fraction": me.Set(Named("actor0"), 1.5); break;
                case "unknown": _ = me[Named("nothing")]; break;
                case "draw": me.Stream("s").Exponential(-1); break;
                case "crowd": me.Move(1e9, to: Named("actor0")); break;
            }

            await me.Wait(1);
        });
        Assert.Contains(cause, Assert.Throws<SimulationException>(() => Run()).Message);
    }

    [Fact]
    public void What_cannot_hold_code_refuses_a_process_by_name()
    {
        Actor(async me => await me.Wait(1));
        Assert.Contains("process 'actor0'", Assert.Throws<ModelException>(() => Run(method: Method.Ode)).Message);
        Assert.Contains("process 'actor0'", Assert.Throws<ModelException>(() => Run(method: Method.Markov)).Message);
        Assert.Contains("'actor0' cannot be written", Assert.Throws<ModelException>(() => PosWriter.Text(Model.Build())).Message);
        Assert.False(new Trajectory(Pos.Prepare(Model.Build(), new RunSettings { Until = 1 }).Plan).Calendar.CanSave);
        Assert.True(new Trajectory(Pos.Prepare("queue Desk service 1\ntime 0 to 1").Plan).Calendar.CanSave);
    }

    [Fact]
    public void The_checker_knows_processes_and_facilities()
    {
        Actor(async me => await me.Wait(1), Named("missing"));
        Model.At(1).Set(Model.Resource("desk", Named("staff")), 3);
        var message = Assert.Throws<ModelException>(() => Run()).Message;
        Assert.Contains("process 'actor0' sets 'missing'", message);
        Assert.Contains("In resource 'desk': 'staff' is not declared", message);
        Assert.Contains("no flow or event can change it", message);
    }

    private sealed class Traits
    {
        public double Size { get; set; }

        public Signal<string>? Bell { get; set; }
    }
}
