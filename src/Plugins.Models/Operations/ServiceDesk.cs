using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>Random arrivals at a desk that starts empty.</summary>
public abstract class ServiceDesk : LibraryModel
{
    private readonly Setting setting;

    private protected ServiceDesk(string name, string description, Setting setting)
        : base(name, description, $"After {Papers.Bias} Example 1") => this.setting = setting;

    private protected override void Declare(ModelBuilder m)
    {
        var (arrivals, service) = (m.Param("arrivals", setting.Arrivals), m.Param("mean_service", setting.Service));
        var desk = m.Queue("Desk", m.Param("staff", setting.Servers), setting.IsFixed ? Fixed(service) : Exponential(service));
        m.Flow("arrive", Outside >> desk, arrivals, by: FlowTiming.Ssa);
        m.Time(0, setting.End);
        m.Output("wait", desk.MeanWait);
        m.Output("waiting", desk.Waiting);
        m.Output("busy", desk.Busy);
    }

    private protected sealed record Setting(double Arrivals, double Service, int Servers, double End, bool IsFixed = false);
}

/// <summary>The model <c>mm1</c>.</summary>
public sealed class Mm1() : ServiceDesk(
    "mm1", "The M/M/1 queue: one server who is busy nine tenths of the time.",
    new(Arrivals: 0.1, Service: 9, Servers: 1, End: 20000));

/// <summary>The model <c>mm3</c>.</summary>
public sealed class Mm3() : ServiceDesk(
    "mm3", "The M/M/3 queue: three servers who share one line.",
    new(Arrivals: 2.4, Service: 1, Servers: 3, End: 1000));

/// <summary>The model <c>md1</c>.</summary>
public sealed class Md1() : ServiceDesk(
    "md1", "The M/D/1 queue: one server with a fixed service time.",
    new(Arrivals: 0.8, Service: 1, Servers: 1, End: 2000, IsFixed: true));
