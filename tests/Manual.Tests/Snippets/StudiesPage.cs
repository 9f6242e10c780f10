using PoissonPlatform.Examples;
using PoissonPlatform.Kernel;
using PoissonPlatform.Studies;
using PoissonPlatform.Studies.Exact;
using PoissonPlatform.Studies.Precision;

namespace PoissonPlatform.Manual.Tests.Snippets;

public class StudiesPage
{
    [Fact]
    public void Both_studies_find_that_one_atom_in_e_is_left()
    {
        var (model, plugins) = (new DecayModel().Build(), BuiltIn.Plugins);
        var settings = new RunSettings { Seed = 1 };
        var exact = new ExactStudy().Run(model, settings, new ExactOptions { Output = ["atoms"] }, new StudyContext(plugins));
        var mean = exact.Outputs.Named("atoms").Mean;
        var precise = new PrecisionRun(Simulation.Prepare(model, settings, plugins), [PrecisionGoal.Parse("atoms=1%")]).Run();

        Assert.Equal(100 / Math.E, mean, 1e-6);
        Assert.Equal(100 / Math.E, precise["atoms"].Mean, 0.02 * mean);
    }
}
