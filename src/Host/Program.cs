using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Verbs;

return new Root(
[
    new RunVerb(),
    new CheckVerb(),
    new PluginsVerb(),
    new NewVerb(),
]).Run(args);
