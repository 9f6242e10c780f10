using System.CommandLine;
using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.CommandLine;

/// <summary><c>MODEL</c>.</summary>
internal sealed class ModelArgument : Argument<string>
{
    public ModelArgument(string name = "MODEL") : base(name) =>
        Description = "A model file, or the name of a model that a plugin offers.";

    /// <summary>The model's file and its data files, once it has been read.</summary>
    public HashSet<string> FilesRead { get; } = [];

    public Model Read(Invocation invocation) =>
        ModelSource.Resolve(invocation.Parsed.GetRequiredValue(this), invocation.Lease, FilesRead);
}
