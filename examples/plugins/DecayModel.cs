using static PoissonPlatform.Notation;

namespace PoissonPlatform.Examples;

public sealed class DecayModel : IModelPlugin
{
    public string Name => "example_decay";

    public string Description => "Atoms that decay one by one.";

    public Model Build()
    {
        var model = new ModelBuilder(Name);
        var rate = model.Param("rate", 0.1);
        var atoms = model.Stock("atoms", 100);
        model.Flow("decay", atoms >> Outside, rate * atoms);
        model.Time(to: 10, step: 0.01);
        return model.Build();
    }
}
