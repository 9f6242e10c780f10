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
        Statistically.Equal(exact, result["full"]);
        Statistically.Equal(10, result["patients"]);
    }

    [Fact]
    public void The_age_groups_start_with_six_ill_and_give_the_digits_of_their_file()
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

        m.At(2).Move(Binomial(S[3], 0.5), from: S[3]);
        m.Time(0, 5, step: 0.1);

        var written = Plugins.Importers.PosImporter.Parse("""
            dim age = 1..3
            stock S[age] = 100
            stock I[a in age] = a
            param C[a in age, b in age] = if(a == b, 0.002, 0.001)
            flow infection[a in age]: S[a] -> I[a] @ S[a] * sum(b in age, C[a, b] * I[b])
            flow ageing[a in 1..2]: S[a] -> S[a + 1] @ S[a] / 5
            output ill = sum(I)
            at 2: move binomial(S[3], 0.5) from S[3]
            time 0 to 5 step 0.1
            """);
        Assert.Equal(Figures(written), Figures(m.Build()));
    }

    private static IEnumerable<(string, double, double)> Figures(Model model) =>
        Simulation.Prepare(model, new RunSettings { Seed = 1, Replications = 200 }, BuiltIn.Plugins).Run().Outputs
            .Select(output => (output.Name, output.Mean, output.Sd));
}
