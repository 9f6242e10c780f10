using System.CommandLine;
using System.Text;
using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Host.Terminal;

namespace PoissonPlatform.Host.Verbs;

/// <summary><c>poisson convert</c> and <c>poisson diagram</c>: each reads a model, and writes it with a plugin.</summary>
internal sealed class WritingVerb : OneShotVerb
{
    private readonly ModelArgument source = new();
    private readonly Option<Method?> method = new RunOptions().Method;
    private readonly Option<string[]> files =
        new("--out") { HelpName = "FILE", Description = "Write this file, in the format of its ending." };
    private readonly Option<string?> format = new("--format") { HelpName = "NAME" };
    private readonly string usual;

    private WritingVerb(string name, string description, string usual, params string[] examples) : base(name, description)
    {
        (this.usual, Examples) = (usual, examples);
        format.Description =
            $"The format, by its name or ending. With no --out it goes to standard output. The default is {usual}.";
        Takes(source, files, format, method);
    }

    public override IEnumerable<string> Examples { get; }

    public static WritingVerb Convert() => new(
        "convert", "Write a model as .pos or SBML.", "pos", "convert model.xmile --out model.pos",
            "convert examples/sir.pos --out sir.xml");

    public static WritingVerb Diagram() => new(
        "diagram", "Draw a model's stocks and flows as SVG, DOT or Mermaid.", "svg",
        "diagram examples/five_mechanisms.pos --out five.svg", "diagram examples/sir.pos --format mermaid");

    protected override int Execute(Invocation invocation)
    {
        var (parsed, lease) = (invocation.Parsed, invocation.Lease);
        var model = source.Read(invocation);
        model = model with { Method = parsed.GetValue(method) ?? model.Method };
        Kernel.Simulation.Check(model, lease.Plugins);

        var (paths, named) = (parsed.GetValue(files) ?? [], parsed.GetValue(format));
        var text = paths.Length == 0 ? Bytes(model, Writer(named ?? usual, "--format", lease)) : null;
        Save([.. paths.Select(path => (path, Bytes(model, Writer(named ?? Path.GetExtension(path), $"--out {path}", lease))))],
            invocation.Stopping);

        if (invocation.Json) Invocation.PrintJson(json =>
        {
            json.WriteString("model", model.Name);
            json.WriteArray("files", paths, json.WriteStringValue);
            if (text is not null) json.WriteString("text", Encoding.UTF8.GetString(text));
            json.WriteArray("warnings", model.Warnings, json.WriteStringValue);
        });
        else if (text is not null) Print(text);
        foreach (var warning in model.Warnings) Messages.Warning(warning);
        return ExitCode.Done;
    }

    private static void Print(byte[] text)
    {
        using var output = Console.OpenStandardOutput();
        output.Write(text);
    }

    private static IModelWriter Writer(string format, string option, PluginLease lease)
    {
        var (writers, ending) = (lease.Preferred<IModelWriter>().ToList(), "." + format.TrimStart('.').ToLowerInvariant());
        return writers.Find(writer =>
            writer.Name.Equals(format, StringComparison.OrdinalIgnoreCase) || writer.Extensions.Contains(ending))
            ?? throw new ModelException(
                $"{option}: no plugin writes a model as '{format}'. "
                + $"The endings are {string.Join(", ", writers.SelectMany(w => w.Extensions).Order())}.");
    }

    private static byte[] Bytes(Model model, IModelWriter writer)
    {
        using var bytes = new MemoryStream();
        writer.Write(model, bytes);
        return bytes.ToArray();
    }

    private void Save((string Path, byte[] Content)[] results, CancellationToken stopping)
    {
        var pending = new List<PendingFile>();
        try
        {
            foreach (var (path, content) in results)
            {
                pending.Add(Open(path, stopping));
                pending[^1].Stream.Write(content);
                pending[^1].Close();
            }

            pending.ForEach(file => file.Commit());
        }
        finally
        {
            pending.ForEach(file => file.Dispose());
        }
    }

    private PendingFile Open(string path, CancellationToken stopping)
    {
        try
        {
            return source.FilesRead.Select(PendingFile.FinalPath).Contains(PendingFile.FinalPath(path))
                ? throw new IOException("the model is read from that file.")
                : new PendingFile(path, stopping);
        }
        catch (IOException fault)
        {
            throw new ModelException($"--out {path}: {fault.Message}");
        }
    }
}
