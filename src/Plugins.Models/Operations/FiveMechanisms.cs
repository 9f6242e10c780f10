using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>five_mechanisms</c>.</summary>
public sealed class FiveMechanisms() : LibraryModel(
    "five_mechanisms", "Sliced arrivals feed an SSA flow, a delay buffer and a queue, whose servers drive a level.",
    $"Combined simulation, after {Papers.Guide}")
{
    private protected override void Declare(ModelBuilder m)
    {
        var (a, done, load) = (m.Stock("A"), m.Stock("Done"), m.Level("load"));
        var desk = m.Queue("Desk", servers: 3, service: Exponential(1), to: done);
        var b = m.Stage("B", 0, Uniform(1, 3), to: desk, by: "buffer");
        m.Flow("arrive", Outside >> a, 2.4, by: FlowTiming.Poisson);
        m.Flow("pass", a >> b, 0.5 * a, by: FlowTiming.Ssa);
        m.Flow("heat", Outside >> load, desk.Busy);
        m.Flow("cool", load >> Outside, 0.1 * load);
        m.Time(0, 300, step: 0.01);
        m.Output("busy", desk.Busy);
        m.Output("waiting", desk.Waiting);
    }
}
