using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lowering;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>
/// The switches of one replication. Watched conditions and the motion share them, so a condition is true at the time
/// that the motion found for it, whatever the rounding.
/// </summary>
internal sealed class Switchboard
{
    private readonly ReplicationState replication;

    public Switchboard(ReplicationState replication)
    {
        this.replication = replication;
        Compiler = new SwitchCompiler(replication, this);
    }

    public SwitchCompiler Compiler { get; }

    /// <summary>Each switch with its value on the compiler's tape, inner ones first.</summary>
    public List<(Switch Switch, Wire Value)> Switches { get; } = [];

    /// <summary>The slots of the hidden integrals that are watched for reaching 0.</summary>
    public List<int> Hazards { get; } = [];

    public Reading Reading { get; set; }

    /// <summary>Set when a switch that a deterministic flow reads has changed.</summary>
    public bool SteeringChanged { get; set; }

    /// <summary>Compiles a condition, and has the motion stop wherever it may change.</summary>
    public Routine Watch(Expr condition)
    {
        // A hazard's crossing is met at every firing, and can be read straight from the step's polynomial.
        if (condition is not Call { Function: Function.GreaterOrEqual, Arguments: [Reference integral, Number { Value: 0 }] }
            || !VaryingRates.IsIntegral(integral.Name))
            return Routine([Compiler.Compile(condition)]);
        Hazards.Add(replication.Plan.Scope.Slot(integral.Name));
        return replication.Compile(condition);
    }

    public Routine Routine(IEnumerable<Wire> results) => new(Compiler.Tape, results, replication.Values);
}
