using System.Globalization;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Serving;

namespace PoissonPlatform.Host.Http;

/// <summary>Reads what a request brings, and names what is wrong with it.</summary>
internal static class RequestBody
{
    /// <summary>The body as JSON of a type, whatever media type it claims: <c>curl -d</c> claims a form.</summary>
    public static async Task<object> ReadJson(this HttpContext http, Type type)
    {
        using var body = new MemoryStream();
        try
        {
            await http.Request.Body.CopyToAsync(body, http.RequestAborted);
        }
        catch (BadHttpRequestException fault) when (fault.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            var limit = http.RequestServices.GetRequiredService<ServeSettings>().RequestMegabytes;
            throw new RequestException(
                fault.StatusCode, $"The request is past the limit on size, {limit} MB (the host's setting RequestMegabytes).");
        }

        return RequestJson.Read(body.GetBuffer().AsMemory(0, (int)body.Length), type);
    }

    /// <summary>A parameter of the query that is a whole number in a range, or null if it is absent.</summary>
    public static long? Whole(string? text, string name, long least, long most) =>
        text is null ? null
        : long.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number
        : throw RequestException.At(name, $"it must be a whole number from {least} to {most}.");
}
