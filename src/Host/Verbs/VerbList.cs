using System.CommandLine;
using PoissonPlatform.Host.Studies;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Verbs;

/// <summary>Every verb of the command line.</summary>
internal static class VerbList
{
    /// <summary>In the order of the help. Each is made only when it is reached, since that takes a few milliseconds.</summary>
    public static IEnumerable<Command> InOrder()
    {
        yield return new RunVerb();
        yield return new CheckVerb();
        yield return WritingVerb.Diagram();
        yield return WritingVerb.Convert();
        foreach (var study in Catalogue.All) yield return new StudyVerb(study);
        yield return new PluginsVerb();
        yield return new NewVerb();
        yield return new ServeVerb();
        yield return new WorkerVerb();
    }
}
