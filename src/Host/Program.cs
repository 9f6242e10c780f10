using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Studies;
using PoissonPlatform.Host.Verbs;
using PoissonPlatform.Studies;

return new Root(
[
    new RunVerb(),
    new CheckVerb(),
    WritingVerb.Diagram(),
    WritingVerb.Convert(),
    .. Catalogue.All.Select(study => new StudyVerb(study)),
    new PluginsVerb(),
    new NewVerb(),
    new ServeVerb(),
    new WorkerVerb(),
]).Run(args);
