namespace PoissonPlatform.Kernel.Checking;

/// <summary>Holds a model to the limits on size and depth. It comes first, and does not recurse.</summary>
internal static class SizeCheck
{
    public static void Run(Model model, IReadOnlyList<(Expr Expr, object Owner)> expressions, Findings findings)
    {
        if (model.Declarations.Count() + model.Outputs.Length + model.Events.Length > Limits.ArrayElements)
            findings.Add(
                null, $"The model passes the limit on array elements: {Limits.ArrayElements} declarations and events in all.");

        var terms = 0L;
        var pending = new Stack<(Expr Expr, int Depth)>();
        foreach (var (whole, owner) in expressions)
        {
            pending.Push((whole, 1));
            while (pending.TryPop(out var next))
            {
                if (++terms > Limits.Terms)
                {
                    findings.Add(Wording.PlaceOf(owner),
                        $"At {Wording.Owner(owner)} the model passes the limit on terms, {Limits.Terms}.");
                    return;
                }

                foreach (var argument in next.Expr.Arguments) pending.Push((argument, next.Depth + 1));
                if (next.Depth <= Limits.ExpressionDepth) continue;
                findings.Add(whole.Place ?? Wording.PlaceOf(owner),
                    $"An expression in {Wording.Owner(owner)} passes the limit on expression depth, {Limits.ExpressionDepth}.");
                pending.Clear();
            }
        }
    }
}
