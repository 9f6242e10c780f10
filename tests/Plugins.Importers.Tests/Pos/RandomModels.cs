namespace PoissonPlatform.Plugins.Importers.Tests.Pos;

/// <summary>Makes models that use every field of the description, under awkward names. They need not make sense.</summary>
internal sealed class RandomModels(int seed)
{
    private static readonly string[] Awkward =
    [
        "x", "S", "S[1]", "S[-2]", "S[01]", "C[a,b]", "C[b,a]", "C[a, b]", "N[0-4]", "N[t]", "N[x]", "[S1]", "t", "dt", "pi",
        "not", "and", "by", "step", "to", "from", "in", "min", "sum", "normal", "exp", "time", "param", "nothing", "every",
        "initially", "labels1", "a.b", "a b",
        "`", "a\nb", "\\u{41}", "\"", "#", "=1+1", "β", "感染", "𝛽", "a−b", "2x", "e5", "size",
        "infinity", "steps", "set",
    ];

    private static readonly double[] Numbers = [0, 1, 2, -1, 0.1, -2.5, 1e-300, 6.02e23, double.MaxValue, double.Epsilon];

    private readonly Random random = new(seed);
    private string[] names = [];
    private string[] tables = [];
    private string[] readable = [];

    public Model Next()
    {
        names = [.. Awkward.OrderBy(_ => random.Next()).Take(16)];
        tables = names[14..];
        readable = [.. names[..14], names[8] + ".busy"];
        return new Model(Any(Awkward))
        {
            Description = Any(["", "One line.", "Two\n\n  lines # here."]),
            Source = Any(Awkward),
            Warnings = Some(() => Any(Awkward)),
            Parameters = [.. names[..2].Select(name => new Parameter(name, Expr()) { FixedBecause = Maybe(() => Any(Awkward)) })],
            States = [.. names[2..6].Select(name => new State(name, Any(Enum.GetValues<StateKind>()), Expr()))],
            Stages = [.. names[6..8].Select(name =>
                new Stage(name, Expr(), Expr()) { Target = Maybe(Name), Realisation = Maybe(Name) })],
            Queues = [Queue(names[8])],
            Noises = [new Noise(names[9], Expr(), Expr()) { Correlation = Maybe(Expr) }],
            Formulas = [.. names[10..12].Select(name => new Formula(name, Expr()))],
            Flows = [.. names[12..14].Select(Flow)],
            Tables = [.. tables.Select(Table)],
            Events = Some(Event),
            Outputs = [.. Some(() => Any(Awkward)).Distinct().Select(name => new Output(name, Expr()))],
            Time = new Horizon { Start = Maybe(Expr) ?? 0, End = Maybe(Expr), Step = Maybe(Expr) },
            StopWhen = Maybe(Expr),
            Method = Flip() ? null : Any(Enum.GetValues<Method>()),
            Integrator = Flip() ? null : Any(Enum.GetValues<Integrator>()),
        };
    }

    private bool Flip() => random.Next(2) == 0;

    private T Any<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private T? Maybe<T>(Func<T> make) where T : class => Flip() ? make() : null;

    private ImmutableArray<T> Some<T>(Func<T> make) => [.. Enumerable.Range(0, random.Next(4)).Select(_ => make())];

    private string Name() => Any(names);

    private Expr Expr() => Expr(3);

    private Expr Expr(int depth)
    {
        var signature = Flip() ? Any(Signature.All) : Signature.All[random.Next((int)Function.Max + 1)];
        // An operator with one operand has no text of its own, and min(x) is written as x.
        var least = signature.Most == int.MaxValue ? 2 : signature.Least;
        return random.Next(depth == 0 ? 3 : 9) switch
        {
            0 => Any(Numbers),
            1 => new Reference(Any(readable)),
            2 => Flip() ? new Now() : new TimeStep(),
            3 => new Lookup(Any(tables), Expr(depth - 1)),
            4 when Flip() => new Draw("normal", Expr(depth - 1), Expr(depth - 1)) { ArgumentNames = Flip() ? [] : [null, "sd"] },
            4 => new Draw("empirical") { Data = [new(Any(Numbers)), .. Some(() => new Observation(Any(Numbers), Any(Numbers)))] },
            _ => new Call(signature.Function,
                [.. Enumerable.Range(0, Math.Min(signature.Most, least + random.Next(2))).Select(_ => Expr(depth - 1))]),
        };
    }

    private ServiceQueue Queue(string name)
    {
        var queue = new ServiceQueue(name, Expr(), Expr()) { Target = Maybe(Name) };
        if (Flip()) queue = queue with { Capacity = Expr(), Overflow = Maybe(Name) };
        return Flip() ? queue : queue with { Patience = Expr(), Impatient = Maybe(Name) };
    }

    private Flow Flow(string name) => new(name, Some(Term), Some(Term), Expr())
    {
        Timing = Flip() ? null : Any(Enum.GetValues<FlowTiming>()),
        Priority = Maybe(Expr),
        Coupling = Maybe(() => new Coupling(Name(), Maybe(Expr))),
        NotRandomBecause = Maybe(() => Any(Awkward)),
    };

    private Term Term() => new(Name(), Maybe(Expr) ?? 1);

    private Table Table(string name)
    {
        ImmutableArray<double> x = [.. Numbers.Take(random.Next(1, 9)).Order()],
            y = [.. Some(() => Any(Numbers)).Distinct().Order()];
        var values = Enumerable.Range(0, x.Length * Math.Max(1, y.Length)).Select(_ => Any(Numbers));
        return new Table(name, x, [.. values]) { Y = y, Steps = Flip() };
    }

    private ModelEvent Event() =>
        new(Any<Trigger>([new At(Expr()), new Every(Expr(), Maybe(Expr)), new When(Expr(), Flip())]), Some(Action))
        {
            Name = Maybe(Name),
            Delay = Maybe(Expr),
            Precedence = Maybe(Expr),
            Persistent = Flip(),
            ValuesFromTrigger = Flip(),
        };

    private EventAction Action() =>
        Any<EventAction>([new Assignment(Name(), Expr()), new Move(Expr(), Name(), Maybe(Name)), new Move(Expr(), null, Name())]);
}
