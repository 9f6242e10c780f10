using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace PoissonPlatform.Host.Tests.Serving;

/// <summary>Speaks to a host on loopback as a user's script would.</summary>
internal class Client(string url) : IDisposable
{
    public const string Quick = "stock A = 100\nflow f: A -> @ A\ntime 0 to 1 step 0.1";

    /// <summary>A model that runs for hours in one replication.</summary>
    public const string Endless = "stock A = 0\nflow f: -> A @ 1 by ssa\nflow g: A -> @ A by ssa\ntime 0 to 1e11";

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new(url),
        Timeout = TimeSpan.FromMinutes(5),
    };

    public static async Task Until(Func<Task<bool>> holds)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!await holds()) await Task.Delay(30, patience.Token);
    }

    /// <summary>A result without the one part that differs from run to run.</summary>
    public static string Digits(JsonElement result)
    {
        var parts = JsonNode.Parse(result.GetRawText())!.AsObject();
        Assert.True(parts.Remove("timing"));
        return parts.ToJsonString();
    }

    public Task<HttpResponseMessage> Post(string path, object? body = null) =>
        Http.PostAsync(path, new StringContent(
            body as string ?? JsonSerializer.Serialize(body), Encoding.UTF8, "application/json"));

    public async Task<JsonElement> Get(string path) => await (await Http.GetAsync(path)).Json(HttpStatusCode.OK);

    public async Task<string> Submit(object request) =>
        (await (await Post("/api/runs", request)).Json(HttpStatusCode.Accepted)).Text("id");

    public Task<JsonElement> Job(string id) => Get($"/api/runs/{id}");

    public Task<JsonElement> End(string id) => Get($"/api/runs/{id}?wait=280");

    public Task Moves(string id, double past = 0) => Until(async () => (await Job(id)).Number("progress") > past);

    public async Task<JsonElement> Result(string id)
    {
        var job = await End(id);
        Assert.True(job.Text("state") == "done", job.GetRawText());
        return job.GetProperty("result");
    }

    public async Task<JsonElement> Run(object request) => await Result(await Submit(request));

    public virtual void Dispose() => Http.Dispose();
}

internal static class Answers
{
    public static JsonElement At(this JsonElement json, params string[] path) =>
        path.Aggregate(json, (inner, key) => inner.GetProperty(key));

    public static string Text(this JsonElement json, params string[] path) => json.At(path).GetString()!;

    public static double Number(this JsonElement json, params string[] path) => json.At(path).GetDouble();

    public static async Task<JsonElement> Json(this HttpResponseMessage answer, HttpStatusCode expected)
    {
        var body = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.StatusCode == expected, $"{answer.StatusCode}: {body}");
        return JsonElement.Parse(body);
    }

    public static async Task<JsonElement> Problem(this Task<HttpResponseMessage> sent, int status, string detail)
    {
        using var answer = await sent;
        var problem = await answer.Json((HttpStatusCode)status);
        Assert.Equal(("application/problem+json", status),
            (answer.Content.Headers.ContentType?.MediaType, problem.Number("status")));
        Assert.Contains(detail, problem.Text("detail"), StringComparison.Ordinal);
        return problem;
    }
}
