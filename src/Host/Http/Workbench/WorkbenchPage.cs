using System.Security.Cryptography;
using System.Text;
using Microsoft.Net.Http.Headers;

namespace PoissonPlatform.Host.Http.Workbench;

/// <summary>Serves the bundle that <c>src/Workbench</c> builds, from within the assembly.</summary>
internal static class WorkbenchPage
{
    private static readonly (string Name, string MediaType)[] Files =
    [
        ("workbench.js", "text/javascript; charset=utf-8"), ("workbench.css", "text/css; charset=utf-8"),
        ("icon.svg", "image/svg+xml"), ("licences.txt", "text/plain; charset=utf-8"),
    ];

    public static void Map(IEndpointRouteBuilder app)
    {
        var page = Encoding.UTF8.GetString(Read("index.html"));
        app.MapGet("/", (HttpResponse response) => Page(page, response)).ExcludeFromDescription();
        foreach (var (name, mediaType) in Files)
        {
            var bytes = Read(name);
            var version = new EntityTagHeaderValue($"\"{Convert.ToHexStringLower(SHA256.HashData(bytes))}\"");
            app.MapGet($"/workbench/{name}", (HttpResponse response) =>
            {
                response.Headers.CacheControl = "no-cache";
                return Results.Bytes(bytes, mediaType, entityTag: version);
            }).ExcludeFromDescription();
        }
    }

    // The editor writes one style element, which the nonce admits, and underlines mistakes with a picture in a data: address.
    private static IResult Page(string page, HttpResponse response)
    {
        var nonce = RandomNumberGenerator.GetHexString(32);
        response.Headers.CacheControl = "no-store";
        response.Headers.ContentSecurityPolicy = $"default-src 'none'; script-src 'self'; style-src 'self' 'nonce-{nonce}'; "
            + "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        return Results.Text(page.Replace("{nonce}", nonce, StringComparison.Ordinal), "text/html; charset=utf-8");
    }

    private static byte[] Read(string name)
    {
        using var resource = typeof(WorkbenchPage).Assembly.GetManifestResourceStream($"workbench/{name}")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
