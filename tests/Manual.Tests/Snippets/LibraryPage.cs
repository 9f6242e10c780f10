using PoissonPlatform;
using PoissonPlatform.Kernel;
using PoissonPlatform.Plugins.Delays;
using PoissonPlatform.Plugins.Samplers;
using static PoissonPlatform.Notation;

namespace PoissonPlatform.Manual.Tests.Snippets;

public class LibraryPage
{
    [Fact]
    public void The_ward_is_full_as_often_as_a_Poisson_count_with_mean_10_reaches_15()
    {
        var m = new ModelBuilder("ward");
        var stay = m.Param("stay", 4);
        var patients = m.Stock("patients");
        m.Flow("admit", Outside >> patients, 2.5, by: FlowTiming.Ssa);
        m.Flow("discharge", patients >> Outside, patients / stay, by: FlowTiming.Ssa);
        m.Time(0, 100);
        m.Output("full", patients >= 15);

        var plugins = PluginSet.From(typeof(ExactSampler).Assembly, typeof(BufferRealisation).Assembly);
        var result = Simulation.Prepare(m.Build(), new RunSettings { Seed = 1, Replications = 2000 }, plugins).Run();
        var chance = result["full"].Mean;

        var exact = 1 - MathNet.Numerics.Distributions.Poisson.CDF(10, 14);
        Assert.Equal(exact, chance, 4 * Math.Sqrt(exact * (1 - exact) / 2000));
    }

    [Fact]
    public void The_age_groups_start_with_six_ill()
    {
        var m = new ModelBuilder("ages");
        var age = Dim(1, 3);
        var S = m.For(age, a => m.Stock("S", 100));
        var I = m.For(age, a => m.Stock("I", a));
        var C = m.For(age, age, (a, b) => m.Param("C", a == b ? 0.002 : 0.001));
        m.For(age, a => m.Flow("infection", S[a] >> I[a], S[a] * Sum(age, b => C[a, b] * I[b])));
        m.For(Dim(1, 2), a => m.Flow("ageing", S[a] >> S[a + 1], S[a] / 5));
        m.Output("ill", Sum(I));

        var settings = new RunSettings { Until = 1e-9, Dt = 1e-9, Seed = 1, Replications = 1 };
        Assert.Equal(1 + 2 + 3, Simulation.Prepare(m.Build(), settings, BuiltIn.Plugins).Run()["ill"].Mean);
    }
}
