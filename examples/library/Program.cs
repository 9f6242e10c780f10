// The kernel with no host: the plugins are ordinary references, handed over as objects.
using PoissonPlatform;
using PoissonPlatform.Kernel;
using PoissonPlatform.Plugins.Delays;
using PoissonPlatform.Plugins.Importers;
using PoissonPlatform.Plugins.Samplers;

var text = """
    stock X = 100
    flow death: X -> @ X / 10 by ssa
    time 0 to 10
    """u8;

var model = new PosImporter().Read(new ModelFile("death.pos", text.ToArray()));
var plugins = PluginSet.From(typeof(ExactSampler).Assembly, typeof(BufferRealisation).Assembly);
var survivors = Simulation.Prepare(model, new RunSettings { Replications = 10_000, Seed = 1 }, plugins).Run()["X"];

Console.WriteLine(FormattableString.Invariant($"{survivors.Mean:0.00} survive; theory says {100 / Math.E:0.00}."));
