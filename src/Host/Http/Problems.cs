using Microsoft.AspNetCore.WebUtilities;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Jobs.Storage;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Telemetry;

namespace PoissonPlatform.Host.Http;

/// <summary>An error, as RFC 9457 has it.</summary>
internal sealed record ProblemBody(int Status, string Detail)
{
    public string Type { get; } = "about:blank";

    public string Title => ReasonPhrases.GetReasonPhrase(Status);

    /// <summary>The field or parameter at fault.</summary>
    public string? Field { get; init; }

    /// <summary>Where the model's first mistake is.</summary>
    public int? Line => Errors?[0].Line;

    public int? Column => Errors?[0].Column;

    public Mistake[]? Errors { get; init; }
}

/// <summary>One mistake in a model.</summary>
internal sealed record Mistake(string Detail, string? File, int? Line, int? Column);

/// <summary>Answers every failure with problem details.</summary>
internal sealed class Problems(RequestDelegate next, ILogger<Problems> log)
{
    public const string MediaType = "application/problem+json";

    public async Task InvokeAsync(HttpContext http)
    {
        ProblemBody problem;
        try
        {
            await next(http);
            if (http.Response.HasStarted || http.Response.StatusCode < 400) return;
            problem = new(http.Response.StatusCode,
                "No route takes this method and path. GET /openapi/v1.json describes those there are.");
        }
        catch (OperationCanceledException) when (http.RequestAborted.IsCancellationRequested)
        {
            return;
        }
        catch (Exception fault) when (!http.Response.HasStarted)
        {
            problem = Describe(fault) ?? Unexpected(http, fault);
        }

        http.Response.StatusCode = problem.Status;
        if (problem.Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
            http.Response.Headers.RetryAfter = "1";
        await http.Response.WriteAsJsonAsync(problem, RequestJson.Options, MediaType);
    }

    /// <summary>The problem for a failure that is no fault in code, or else null.</summary>
    public static ProblemBody? Describe(Exception fault) => fault switch
    {
        RequestException refusal => new(refusal.Status, refusal.Message) { Field = refusal.Field },
        ModelException { Problems: var mistakes } => new(StatusCodes.Status400BadRequest, fault.Message)
        {
            Errors = [.. mistakes.Select(one => new Mistake(one.Cause, one.Place?.File, one.Place?.Line, one.Place?.Column))],
        },
        BadHttpRequestException bad => new(bad.StatusCode, bad.Message),
        SimulationException or DrawException => new(StatusCodes.Status422UnprocessableEntity, fault.Message),
        RefusalException => new(StatusCodes.Status409Conflict, fault.Message),
        StoreException { IsFull: true } => new(StatusCodes.Status507InsufficientStorage, fault.Message),
        IOException => new(StatusCodes.Status503ServiceUnavailable, fault.Message),
        OperationCanceledException => new(StatusCodes.Status503ServiceUnavailable, "The host is shutting down."),
        InvalidDataException => new(
            StatusCodes.Status500InternalServerError, $"The stored result cannot be read: {fault.Message}."),
        _ => null,
    };

    private ProblemBody Unexpected(HttpContext http, Exception fault)
    {
        log.Fault(http.GetEndpoint()?.DisplayName ?? "a request", fault.ToString());
        return new(StatusCodes.Status500InternalServerError,
            $"A fault in Poisson or one of its plugins. {fault.GetType().Name}: {fault.Message}");
    }
}
