using System.CommandLine;
using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Scaffolding;
using PoissonPlatform.Host.Terminal;

namespace PoissonPlatform.Host.Verbs;

/// <summary><c>poisson new</c>.</summary>
internal sealed class NewVerb : Command
{
    public NewVerb() : base("new", "Start a plugin project.") => Subcommands.Add(new PluginVerb());

    private sealed class PluginVerb : OneShotVerb
    {
        private readonly Argument<string> name =
            new("NAME") { Description = "The name of the folder, the assembly and the model." };

        public PluginVerb() : base("plugin", "Make a C# project in ./NAME that offers a model called NAME, with tests.") =>
            Takes(name);

        public override IEnumerable<string> Examples => ["new plugin measles"];

        protected override int Execute(Invocation invocation)
        {
            var plugin = invocation.Parsed.GetRequiredValue(name);
            var folder = Scaffold.Create(plugin, Environment.CurrentDirectory, invocation.Stopping);
            if (invocation.Json)
            {
                Invocation.PrintJson(json =>
                {
                    json.WriteString("name", plugin);
                    json.WriteString("folder", folder);
                });
                return ExitCode.Done;
            }

            var page = Page.ForOutput();
            page.Line($"Made {folder}. The model is in ModelPlugin.cs. Next:");
            page.Line($"  dotnet build {plugin}");
            page.Line($"  dotnet test {plugin}");
            page.Line($"  poisson run {plugin} --plugins {plugin}");
            page.Print();
            return ExitCode.Done;
        }
    }
}
