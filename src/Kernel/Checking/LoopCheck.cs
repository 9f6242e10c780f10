namespace PoissonPlatform.Kernel.Checking;

/// <summary>
/// Finds values that are defined by themselves. Whatever is read at once during a run is also read at the start, so one
/// depth-first search of the start values finds every loop. It keeps its own stack, since chains may be long.
/// </summary>
internal sealed class LoopCheck(Model model, Names names, Findings findings)
{
    private const int MostNamed = 200;

    private readonly HashSet<string> finished = [];
    private readonly Dictionary<string, int> onPath = [];
    private readonly List<(Declaration Declaration, Queue<Declaration> Unvisited)> path = [];

    public void Run()
    {
        foreach (var declaration in model.Declarations)
        {
            if (!finished.Contains(declaration.Name)) Enter(declaration);
            while (path.Count > 0) Advance();
        }
    }

    private void Enter(Declaration declaration)
    {
        onPath[declaration.Name] = path.Count;
        path.Add((declaration, new Queue<Declaration>(Reads(declaration, atStart: true))));
    }

    private void Advance()
    {
        var (current, unvisited) = path[^1];
        if (!unvisited.TryDequeue(out var next))
        {
            finished.Add(current.Name);
            onPath.Remove(current.Name);
            path.RemoveAt(path.Count - 1);
        }
        else if (onPath.TryGetValue(next.Name, out var first))
        {
            findings.Add(next.Place, () => Describe([.. path.Skip(first).Select(step => step.Declaration), next]));
        }
        else if (!finished.Contains(next.Name))
        {
            Enter(next);
        }
    }

    private string Describe(List<Declaration> loop)
    {
        var named = string.Join(" -> ", loop.Take(MostNamed).Select(each => each.Name))
            + (loop.Count > MostNamed ? $" -> ... -> {loop[^1].Name} ({loop.Count - 1} in all)" : "");
        if (!loop.All(each => each is Formula or Flow)) return $"These start values form an algebraic loop: {named}.";
        return loop.Zip(loop.Skip(1)).All(link => Reads(link.First, atStart: false).Any(read => read.Name == link.Second.Name))
            ? $"These form an algebraic loop: {named}. Break it with a level, or with a lag that has a start value."
            : $"These form an algebraic loop at the start: {named}. A lag, delay or smooth in it needs a start value.";
    }

    private IEnumerable<Declaration> Reads(Declaration declaration, bool atStart)
    {
        var pending = new Stack<Expr>(declaration switch
        {
            Parameter parameter => [parameter.Value],
            State state => [state.Start],
            Stage stage => [stage.Start],
            Formula formula => [formula.Value],
            Flow flow => [flow.Rate],
            Noise noise => [noise.Value],
            _ => (Expr[])[],
        });
        while (pending.TryPop(out var node))
        {
            if (node is Reference reference && names.Find(reference.Name) is { } read) yield return read;
            foreach (var argument in Needed(node, atStart)) pending.Push(argument);
        }
    }

    // A function with a memory does not need its input to give its value, but it starts from it unless it has a start of its own.
    private static ImmutableArray<Expr> Needed(Expr node, bool atStart) => node switch
    {
        Call { Function: Function.Total } => [],
        Call { Function: Function.Lag, Arguments: [_, _, var start] } => atStart ? [start] : [],
        Call { Function: Function.Smooth, Arguments: [_, _, _, var start] } => atStart ? [start] : [],
        Call { Function: Function.Delay, Arguments.Length: 4 } => atStart ? node.Arguments[1..] : [],
        Call { Function: Function.Lag or Function.Delay or Function.Smooth or Function.Sample or Function.Initial }
            when !atStart => [],
        _ => node.Arguments,
    };
}
