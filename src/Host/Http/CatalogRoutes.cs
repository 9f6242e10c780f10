using System.ComponentModel;
using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Http;

/// <summary>The routes that show what is loaded. They name no path of the server.</summary>
internal static class CatalogRoutes
{
    public static void Map(IEndpointRouteBuilder api, PluginCatalog catalog)
    {
        api.MapGet("plugins", () => Plugins(catalog.Status()))
            .WithSummary("What is loaded, in which version, and why any was refused.");
        api.MapGet("models", () => Models(catalog.Status())).WithSummary("The models that a request can name.");
    }

    private static List<PluginView> Offers(ImmutableArray<BundleStatus> bundles) =>
    [
        .. bundles.SelectMany(bundle => bundle.Plugins.Select(offer =>
                new PluginView(offer.Kind, offer.Name, offer.Description, offer.Contract, offer.Replaced, bundle.Name,
                    bundle.Hash!)))
            .OrderBy(plugin => plugin.Kind, StringComparer.Ordinal).ThenBy(plugin => plugin.Name, StringComparer.Ordinal),
    ];

    private static PluginList Plugins(ImmutableArray<BundleStatus> bundles) => new(
        Offers(bundles),
        [.. bundles.Where(bundle => bundle.Refused is not null)
            .Select(bundle => new RefusalView(bundle.Name, bundle.Refused!) { Serving = bundle.Hash })]);

    private static ModelList Models(ImmutableArray<BundleStatus> bundles) =>
        new(Offers(bundles).FindAll(plugin => plugin is { Kind: "model", Replaced: false }));
}

internal sealed record PluginList(List<PluginView> Plugins, List<RefusalView> Refused);

internal sealed record ModelList(List<PluginView> Models);

internal sealed record PluginView(
    string Kind,
    string Name,
    string Description,
    int Contract,
    [property: Description("Whether a later one of the same kind and name is used in its place.")] bool Replaced,
    [property: Description("Its entry in a plugins folder.")] string Bundle,
    [property: Description("The version: the SHA-256 of that entry's files.")] string Hash);

internal sealed record RefusalView(string Name, string Reason)
{
    [Description("The hash of the last good version, which stays in service.")]
    public string? Serving { get; init; }
}
