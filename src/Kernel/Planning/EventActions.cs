namespace PoissonPlatform.Kernel.Planning;

/// <summary>What a <c>set</c> and a <c>move</c> have in common.</summary>
internal static class EventActions
{
    public static Expr Value(this EventAction action) => action is Assignment set ? set.Value : ((Move)action).Amount;

    /// <summary>The name that it sets; or the source and the target of a move, of which one may be null.</summary>
    public static string?[] Ends(this EventAction action) =>
        action is Move move ? [move.From, move.To] : [((Assignment)action).Target];
}
