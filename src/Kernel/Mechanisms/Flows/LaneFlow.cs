using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Flows;

/// <summary>A <see cref="Leg"/> on a tape.</summary>
internal sealed record LaneLeg(Compartment Compartment, Wire Need, Wire Give)
{
    public int Slot => Compartment.Slot;

    /// <inheritdoc cref="Leg.Take"/>
    public Wire Take => Compartment.IsCounted ? Loss : Need.Tape.Constant(0);

    public Wire Loss => (Need - Give).Max(Need.Tape.Constant(0));

    public Wire Gain => (Give - Need).Max(Need.Tape.Constant(0));

    /// <summary>How many firings in a row a content allows.</summary>
    public Wire Capacity(Wire content)
    {
        var firings = Take.Constant == 1 ? content - Give : ((content - Give) / Take).Apply(Op.Floor);
        if (Give.Constant != 0) firings = firings.Max(content.Tape.Constant(0));
        return (Take > 0).Select(firings, content.Tape.Constant(double.PositiveInfinity));
    }
}

/// <summary>A random flow that runs in lanes.</summary>
/// <param name="lanes">The block.</param>
/// <param name="number">Its place in the model.</param>
internal sealed class LaneFlow(LaneContext lanes, int number)
{
    private readonly RandomFlow shape = lanes.Template.Flow(number);

    public Flow Flow => shape.Flow;

    public Site Site => shape.Site;

    public bool IsDrawn => shape.IsDrawn;

    public bool HasVaryingAmounts => !shape.HasFixedAmounts && !shape.IsDrawn;

    /// <summary>Whether its rate changes between jumps.</summary>
    public bool Varies { get; } = lanes.Plan.Varies(lanes.Plan.Model.Flows[number].Rate);

    /// <summary>Whether a scalar mechanism holds the members of one of its ends.</summary>
    public bool MovesHeld => Array.Exists(shape.Legs, leg => leg.Compartment.Holder is not null);

    /// <summary>The slots that it may change in the columns.</summary>
    public IEnumerable<int> Slots => shape.Legs.Where(leg => leg.Compartment.Holder is null).Select(leg => leg.Compartment.Slot);

    /// <summary>The slots of the sources that its firings may use up.</summary>
    public IEnumerable<int> Depleted =>
        shape.Sources.Where(leg => HasVaryingAmounts || leg.Take > 0).Select(leg => leg.Compartment.Slot);

    /// <summary>The flow in one lane, for errors and for firings that are made lane by lane.</summary>
    public RandomFlow In(ReplicationState replication) => replication.Flow(number);

    /// <summary>Its legs as things stand. A flow with drawn amounts needs one of each source, and moves nothing here.</summary>
    public LaneLeg[] Legs(LaneTape tape) => Array.ConvertAll(shape.Legs, leg =>
    {
        Wire Sum(ImmutableArray<Term> terms) => Terms(terms, leg).Select(term => Amount(tape, term, leg).Value)
            .Aggregate(tape.Constant(0), (sum, amount) => sum + amount);
        return HasVaryingAmounts
            ? new LaneLeg(leg.Compartment, Sum(Flow.Sources), Sum(Flow.Targets))
            : new LaneLeg(leg.Compartment, tape.Constant(leg.Need), tape.Constant(leg.Give));
    });

    /// <summary>Whether its amounts are ones that its ends can give and take.</summary>
    public Wire HasSoundAmounts(LaneTape tape) => (HasVaryingAmounts ? shape.Legs : [])
        .SelectMany(leg => Terms([.. Flow.Sources, .. Flow.Targets], leg).Select(term => Amount(tape, term, leg).IsSound))
        .Aggregate(tape.Constant(1), (all, next) => all & next);

    /// <summary>A rate, or 0 where the sources cannot supply one firing.</summary>
    public Wire WhileOn(LaneTape tape, Wire rate)
    {
        var on = tape.Constant(1);
        foreach (var leg in Legs(tape).Where(leg => leg.Compartment.IsCounted && leg.Need.Constant != 0))
        {
            if (!(leg.Need.Constant == 1 && tape.Facts.VanishesWith(rate, tape[leg.Slot]))) on &= tape[leg.Slot] >= leg.Need;
        }

        return on.Select(rate, tape.Constant(0));
    }

    /// <summary>Whether it is off or has the rate 0, and will stay so.</summary>
    public bool IsIdle(ReplicationState replication) => !In(replication).CanFire() || (!Varies && In(replication).Rate() == 0);

    private static (Wire Value, Wire IsSound) Amount(LaneTape tape, Term term, Leg leg) =>
        Counts.Accept(tape.Compiler.Compile(term.Amount).Number, leg.Compartment.IsWhole);

    private IEnumerable<Term> Terms(ImmutableArray<Term> terms, Leg leg) =>
        terms.Where(term => lanes.Plan.Scope.Slot(term.State) == leg.Compartment.Slot);
}
