namespace PoissonPlatform;

/// <summary>An immutable expression tree. Operators build larger ones; comparisons are worth 1 or 0.</summary>
public abstract record Expr
{
    private protected Expr()
    {
    }

    /// <summary>Where it was written.</summary>
    public Place? Place { get; init; }

    /// <summary>The expressions directly inside this one.</summary>
    public virtual ImmutableArray<Expr> Arguments { get; init; } = [];

    /// <summary>A number as an expression.</summary>
    public static implicit operator Expr(double value) => new Number(value);

    /// <summary>The sum. A long sum stays one level deep.</summary>
    public static Expr operator +(Expr a, Expr b) => Chain(Function.Add, a, b);

    /// <summary>The difference.</summary>
    public static Expr operator -(Expr a, Expr b) => new Call(Function.Subtract, a, b);

    /// <summary>The product. A long product stays one level deep.</summary>
    public static Expr operator *(Expr a, Expr b) => Chain(Function.Multiply, a, b);

    /// <summary>The quotient.</summary>
    public static Expr operator /(Expr a, Expr b) => new Call(Function.Divide, a, b);

    /// <summary>The negation.</summary>
    public static Expr operator -(Expr a) => new Call(Function.Negate, a);

    /// <summary>1 if less, else 0.</summary>
    public static Expr operator <(Expr a, Expr b) => new Call(Function.Less, a, b);

    /// <summary>1 if greater, else 0.</summary>
    public static Expr operator >(Expr a, Expr b) => new Call(Function.Greater, a, b);

    /// <summary>1 if less or equal, else 0.</summary>
    public static Expr operator <=(Expr a, Expr b) => new Call(Function.LessOrEqual, a, b);

    /// <summary>1 if greater or equal, else 0.</summary>
    public static Expr operator >=(Expr a, Expr b) => new Call(Function.GreaterOrEqual, a, b);

    /// <summary>1 if neither is 0, else 0.</summary>
    public static Expr operator &(Expr a, Expr b) => Chain(Function.And, a, b);

    /// <summary>1 if either is not 0, else 0.</summary>
    public static Expr operator |(Expr a, Expr b) => Chain(Function.Or, a, b);

    /// <summary>1 if it is 0, else 0.</summary>
    public static Expr operator !(Expr a) => new Call(Function.Not, a);

    /// <summary>The model language's <c>-&gt;</c>, between the two sides of a flow.</summary>
    public static Sides operator >>(Expr sources, Expr targets) => Sides.Between(sources, targets);

    /// <summary>The model language's <c>==</c>.</summary>
    public Expr Is(Expr other) => new Call(Function.Equal, this, other);

    /// <summary>The model language's <c>!=</c>.</summary>
    public Expr IsNot(Expr other) => new Call(Function.NotEqual, this, other);

    /// <summary>The model language's <c>^</c>.</summary>
    public Expr Pow(Expr exponent) => new Call(Function.Power, this, exponent);

    /// <summary>This expression and all inside it, parents first.</summary>
    public IEnumerable<Expr> Walk() => Arguments.IsEmpty ? [this] : Descend();

    /// <summary>Whether this expression, or any inside it, passes a test.</summary>
    public bool Contains(Func<Expr, bool> test) => Contains(test, Limits.ExpressionDepth);

    /// <summary>A copy in which <paramref name="change"/> has been applied to every node, children first.</summary>
    public Expr Rewrite(Func<Expr, Expr> change)
    {
        Expr[]? changed = null;
        for (var i = 0; i < Arguments.Length; i++)
        {
            var argument = Arguments[i].Rewrite(change);
            if (!ReferenceEquals(argument, Arguments[i])) (changed ??= [.. Arguments])[i] = argument;
        }

        return change(changed is null ? this : this with { Arguments = [.. changed] });
    }

    /// <summary>The expression in the model language.</summary>
    public sealed override string ToString() => ExprText.Write(this, name => name);

    private IEnumerable<Expr> Descend()
    {
        var pending = new Stack<Expr>(8);
        for (var next = this; next is not null; pending.TryPop(out next))
        {
            yield return next;
            for (var i = next.Arguments.Length - 1; i >= 0; i--) pending.Push(next.Arguments[i]);
        }
    }

    // Recursion allocates nothing, but an expression that has not been checked may be too deep for it.
    private bool Contains(Func<Expr, bool> test, int depthLeft)
    {
        if (depthLeft == 0) return Walk().Any(test);
        if (test(this)) return true;
        foreach (var argument in Arguments)
        {
            if (argument.Contains(test, depthLeft - 1)) return true;
        }

        return false;
    }

    private static Call Chain(Function function, Expr a, Expr b) =>
        a is Call call && call.Function == function ? new Call(function, call.Arguments.Add(b)) : new Call(function, a, b);
}
