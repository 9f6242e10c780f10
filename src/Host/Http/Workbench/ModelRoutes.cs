using System.ComponentModel;
using System.Text;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Jobs.Runs;
using PoissonPlatform.Host.Jobs.Scheduling;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Http.Workbench;

/// <summary>The routes that do what <c>check</c>, <c>convert</c> and <c>diagram</c> do. They store nothing.</summary>
internal sealed class ModelRoutes(PluginCatalog catalog, Planners planners)
{
    private const string Svg = "image/svg+xml";

    public void Map(IEndpointRouteBuilder api)
    {
        var models = api.MapGroup("models").MayFail(400, 413);
        models.MapPost("check", (HttpContext http, CancellationToken abandoned) => Answer(http, Check, abandoned))
            .WithSummary("A model's mistakes with their places or, if it has none, its parameters, names and defaults.")
            .Accepts<ModelRequest>("*/*");
        models.MapPost("source", (HttpContext http, CancellationToken abandoned) => Answer(http, Source, abandoned))
            .WithSummary("A loaded model, or a file in any imported format, as .pos text.").Accepts<ModelRequest>("*/*");
        models.MapPost("diagram", Diagram)
            .WithSummary("A model's stocks and flows, as SVG.").Accepts<ModelRequest>("*/*").Produces<string>(200, Svg);
    }

    private static CheckView Check(ModelRequest request, PluginLease lease)
    {
        try
        {
            var model = request.Read(lease).Model;
            var (simulation, needsEnd) = ModelCheck.Prepare(model, new(), lease.Plugins);
            return new([])
            {
                Outline = Outline.Of(model, simulation, needsEnd, lease.Plugins),
                Execution = ExecutionView.Of(simulation.Execution),
            };
        }
        catch (ModelException wrong)
        {
            return new(Problems.Describe(wrong)!.Errors!);
        }
    }

    private static SourceView Source(ModelRequest request, PluginLease lease)
    {
        // A file that is .pos already keeps its comments, its arrays and its mistakes.
        if (request.File?.Read("file") is { } file && ModelSource.Claimants(file.Name, lease).FirstOrDefault()?.Name == "pos")
            return new(Path.GetFileNameWithoutExtension(file.Name), []) { Source = TextFile.Decode(file) };

        var model = request.Read(lease).Model;
        try
        {
            return new(model.Name, model.Warnings) { Source = Write(model, "pos", lease) };
        }
        catch (ModelException unwritable)
        {
            return new(model.Name, model.Warnings) { Refusal = unwritable.Message };
        }
    }

    private static string Write(Model model, string writer, PluginLease lease)
    {
        using var bytes = new MemoryStream();
        lease.Plugins.Require<IModelWriter>(writer, "model writer").Write(model, bytes);
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private async Task<IResult> Diagram(HttpContext http, CancellationToken abandoned)
    {
        var svg = await Answer(http, (request, lease) => Write(request.Read(lease).Model, "diagram", lease), abandoned);
        http.Response.Headers.ContentSecurityPolicy = "sandbox";
        return Results.Text(svg, Svg);
    }

    private async Task<T> Answer<T>(HttpContext http, Func<ModelRequest, PluginLease, T> answer, CancellationToken abandoned)
    {
        var request = (ModelRequest)await http.ReadJson(typeof(ModelRequest));
        return await planners.Run(() =>
        {
            using var lease = catalog.Lease();
            return answer(request, lease);
        }, abandoned);
    }
}

/// <summary>A wrong model is an answer to the question asked, and not a failed request.</summary>
internal sealed record CheckView(Mistake[] Errors)
{
    [Description("Present if there are no errors.")]
    public Outline? Outline { get; init; }

    [Description("How the model will run with its own settings. Present if there are no errors.")]
    public ExecutionView? Execution { get; init; }
}

internal sealed record SourceView(string Name, ImmutableArray<string> Warnings)
{
    public string? Source { get; init; }

    [Description("Why there is no source: the model holds what text cannot, such as C# code.")]
    public string? Refusal { get; init; }
}
