using PoissonPlatform.Kernel.Integration;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>How switches answer.</summary>
internal enum Reading
{
    /// <summary>By their arguments, but as the motion left them while those are unchanged.</summary>
    Live,

    /// <summary>As <see cref="Live"/>, and they stay so.</summary>
    Latching,

    /// <summary>As they were latched. Rates are then smooth within a step, even past the place where one should change.</summary>
    Locked,
}

/// <summary>
/// A part of an expression that changes in jumps as its argument moves: a comparison, a floor, a table's interval.
/// </summary>
internal abstract class Switch
{
    /// <summary>All that it holds from step to step.</summary>
    public Standing Now;

    public Switchboard Board { get; set; } = null!;

    /// <summary>The expression that messages name.</summary>
    public Expr Source { get; set; } = null!;

    /// <summary>Whether its argument reads no level, and so has no error of integration.</summary>
    public bool IsExact { get; set; }

    /// <summary>Whether a deterministic flow reads it.</summary>
    public bool Steers { get; set; }

    /// <summary>Its argument when last evaluated.</summary>
    public double Argument { get; private set; }

    /// <summary>The size of the numbers that its argument then came from.</summary>
    public double Size { get; private set; }

    /// <summary>Where its argument may move without a stop.</summary>
    public virtual Bounds Bounds => Now.Bounds;

    public void Reset() => Now = new Standing { Value = double.NaN, Held = double.NaN, LastFlip = double.NegativeInfinity };

    /// <summary>What a tape calls, with the argument and its size.</summary>
    public double Read(ReadOnlySpan<double> arguments)
    {
        (Argument, Size) = (arguments[0], Math.Abs(arguments[1]));
        if (Board.Reading == Reading.Locked || Argument == Now.Held) return Now.Value;
        if (Now.IsSliding && Now.Bounds.Holds(Argument)) return Now.Value;
        if (Board.Reading == Reading.Live) return ValueOf(Argument);
        Set(ValueOf(Argument), Argument);
        return Now.Value;
    }

    /// <summary>Takes the value that follows when its argument has just moved out of its bounds.</summary>
    public virtual void Cross(double argument) => Set(ValueOf(argument), argument);

    public void Widen(double slack, bool below, bool above) =>
        (Now.Slack, Now.Bounds) = (slack, new(Now.Bounds.Low - (below ? slack : 0), Now.Bounds.High + (above ? slack : 0)));

    /// <summary>The arguments that give its present value.</summary>
    public Bounds OwnBounds() => double.IsNaN(Now.Value) ? Bounds.Undefined : BoundsOf(Now.Value);

    protected abstract double ValueOf(double argument);

    protected abstract Bounds BoundsOf(double value);

    protected void Set(double value, double argument)
    {
        if (!value.Equals(Now.Value) || Now.IsSliding) (Board.SteeringChanged, Now.Reach) = (Board.SteeringChanged | Steers, 0);
        (Now.Value, Now.Held, Now.Slack, Now.IsDoubted, Now.IsSliding) = (value, argument, 0, false, false);
        Now.Bounds = OwnBounds() is var own && own.Holds(argument) ? own : new Bounds(argument, argument);
    }

    internal struct Standing
    {
        public double Value;

        /// <summary>The argument at which the motion last stopped. While it stays so, the value holds.</summary>
        public double Held;

        public Bounds Bounds;

        /// <summary>How far the bounds are widened, until the argument is clear of the edge.</summary>
        public double Slack;

        /// <summary>Whether it has made a crossing that seemed to be only the integrator's error.</summary>
        public bool IsDoubted;

        /// <summary>The furthest that the argument has been from its bounds since the value changed.</summary>
        public double Reach;

        public double LastFlip;
        public int QuickFlips;

        /// <summary>
        /// While it slides: the value on the edge's other side, and the direction (1 or -1) from there to here.
        /// </summary>
        public bool IsSliding;
        public double Other;
        public double Direction;
    }
}
