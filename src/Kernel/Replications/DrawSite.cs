using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>Compiles the draws in one part of a statement. Each gets a stream, keyed by the site and its turn there.</summary>
internal sealed class DrawSite(ReplicationState replication, Site site)
{
    private int turn;

    public static string Key(Site site, int turn) => $"{site.Key}\n{turn}";

    public static string Cause(Site site, Draw draw, string refusal) => $"{site} cannot draw from {draw.Distribution}: {refusal}";

    public Wire Compile(Draw draw, Wire wanted, ExprCompiler compiler)
    {
        var (law, values) = BoundDraw.Of(draw, replication.Plan.Plugins);
        var stream = replication.Streams.Open(Key(site, turn++));
        Wire[] arguments = [.. values.Select(compiler.Compile)];
        var place = draw.Place ?? site.Place;

        var known = wanted.Constant == 1 && arguments.All(argument => argument.Constant is not null);
        if (known && law.Refuse([.. arguments.Select(argument => argument.Constant!.Value)]) is { } wrong)
            throw new ModelException(Cause(site, draw, wrong) + ".", place);

        return compiler.Tape.Invoke(x =>
        {
            if (x[0] == 0) return 0;
            try
            {
                return known || law.Refuse(x[1..]) is not { } refusal
                    ? law.Draw(x[1..], replication.Streams[stream])
                    : throw replication.Fail(Cause(site, draw, refusal), place);
            }
            catch (DrawException failure)
            {
                throw replication.Fail(Cause(site, draw, failure.Message), place);
            }
        }, [wanted, .. arguments]);
    }
}
