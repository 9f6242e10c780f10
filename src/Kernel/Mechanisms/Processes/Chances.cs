using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>The streams that scripts name. Each is keyed by its name alone, so it matters not when it is first used.</summary>
internal sealed class Chances(Scheduler scheduler)
{
    private readonly Scheduler scheduler = scheduler;
    private readonly Dictionary<string, Stream> streams = [];
    private readonly Dictionary<(string Name, int Arity), Law> laws = [];
    private readonly ConditionalWeakTable<Expr, Written> written = [];

    public Chance this[string name] => streams.TryGetValue(name, out var known) ? known
        : streams[name] =
            new Stream(this, scheduler.Replication.Streams.First($"process stream\n{name}", scheduler.Replication.Number));

    public void Start() => streams.Clear();

    private Law Bind(string name, int arity) => laws.TryGetValue((name, arity), out var known) ? known
        : laws[(name, arity)] = Bind(new Draw(name, [.. Enumerable.Repeat<Expr>(0, arity)])).Law;

    private Written Written(Expr distribution)
    {
        if (written.TryGetValue(distribution, out var known)) return known;
        var draw = distribution as Draw ?? throw scheduler.Fail($"draws from '{distribution}', which is no distribution");
        var (law, values) = Bind(draw);
        written.Add(distribution, known = new Written(draw.Distribution, law, scheduler.Surroundings.Compile(values)));
        return known;
    }

    private BoundDraw Bind(Draw draw)
    {
        try
        {
            return BoundDraw.Of(draw, scheduler.Replication.Plan.Plugins);
        }
        catch (ModelException wrong)
        {
            throw scheduler.Fail($"cannot draw from {draw.Distribution}: {wrong.Problems[0].Cause.TrimEnd('.')}");
        }
    }

    private sealed class Stream(Chances chances, StreamState state) : Chance
    {
        private StreamState state = state;

        // A stream mostly serves one distribution, so the last is kept at hand.
        private (string? Name, Law? Law) last;

        public override double Uniform() => Next().Uniform();

        public override double Draw(string distribution, params ReadOnlySpan<double> arguments)
        {
            if (last.Name != distribution || last.Law!.Arity != arguments.Length)
                last = (distribution, chances.Bind(distribution, arguments.Length));
            return Draw(distribution, last.Law, arguments);
        }

        public override double Draw(Expr distribution)
        {
            var (name, law, values) = chances.Written(distribution);
            return Draw(name, law, values.Run());
        }

        private double Draw(string name, Law law, ReadOnlySpan<double> values) => law.Refuse(values) is { } refusal
            ? throw chances.scheduler.Fail($"cannot draw from {name}: {refusal}")
            : law.Draw(values, Next());

        private RandomStream Next()
        {
            chances.scheduler.Tick();
            var streams = chances.scheduler.Replication.Streams;
            return new RandomStream(streams.Generator, streams.Sampler, ref state);
        }
    }
}

/// <summary>A distribution in the builder's notation, bound and with its arguments compiled.</summary>
internal sealed record Written(string Name, Law Law, Routine Values);
