using Microsoft.OpenApi;
using PoissonPlatform.Host.Clustering;
using PoissonPlatform.Host.Http.Workbench;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Host.Studies;

namespace PoissonPlatform.Host.Http;

/// <summary>All the routes, and their description.</summary>
internal static class Api
{
    public static void AddApi(this IServiceCollection services)
    {
        services.AddRouting().AddSingleton<JobRoutes>().AddSingleton<Downloads>();
        services.AddSingleton<ModelRoutes>().AddSingleton<PreviewRoute>();
        services.ConfigureHttpJsonOptions(json => RequestJson.Configure(json.SerializerOptions));
        services.AddOpenApi(options => options.AddDocumentTransformer((document, _, _) =>
        {
            Describe(document);
            return Task.CompletedTask;
        }));
    }

    public static void UseApi(this WebApplication app)
    {
        app.UseMiddleware<Problems>().UseMiddleware<AccessFilter>().UseRouting();
        var api = app.MapGroup("/api");
        app.Services.GetRequiredService<JobRoutes>().Map(api.MapGroup("").WithTags("Jobs"), app.Services.GetServices<JobKind>());
        StudyRoutes.Map(api.MapGroup("").WithTags("Studies"));
        CatalogRoutes.Map(api.MapGroup("").WithTags("Plugins"), app.Services.GetRequiredService<PluginCatalog>());
        api.MapWorkers();
        app.MapMethods("/healthz", ["GET", "HEAD"], () => new Health("ok"))
            .WithSummary("Answers while the host is up. It needs no token.").WithTags("Host");
        app.MapPrometheusScrapingEndpoint();
        app.MapOpenApi();
        WorkbenchPage.Map(app);
        app.Services.GetRequiredService<ModelRoutes>().Map(api.MapGroup("").WithTags("Models"));
        app.Services.GetRequiredService<PreviewRoute>().Map(api.MapGroup("").WithTags("Models"));
    }

    /// <summary>Describes the errors that a route can answer with.</summary>
    public static T MayFail<T>(this T route, params int[] statuses) where T : IEndpointConventionBuilder =>
        route.WithMetadata(
            [.. statuses.Select(status => new ProducesResponseTypeMetadata(status, typeof(ProblemBody), [Problems.MediaType]))]);

    private static void Describe(OpenApiDocument document)
    {
        document.Info = new()
        {
            Title = "Poisson",
            Version = Origin.Version,
            Description = "Stochastic simulations as durable jobs.",
        };
        document.AddComponent<IOpenApiSecurityScheme>(
            "token", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [[], new() { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
        var metrics = new OpenApiOperation
        {
            Summary = "Metrics, as Prometheus text.",
            Responses = new() { ["200"] = new OpenApiResponse { Description = "OK" } },
        };
        document.Paths["/metrics"] = new OpenApiPathItem { Operations = new() { [HttpMethod.Get] = metrics } };

        // A body is read as JSON whatever its media type, but clients should be told to send that one.
        foreach (var operation in document.Paths.Values.SelectMany(path => path.Operations?.Values.AsEnumerable() ?? []))
        {
            if (operation.RequestBody?.Content is { } content && content.Remove("*/*", out var body))
                content["application/json"] = body;
        }
    }

    private sealed record Health(string Status);
}
