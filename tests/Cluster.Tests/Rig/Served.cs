using System.Text.Json.Nodes;

namespace PoissonPlatform.Cluster.Tests.Rig;

/// <summary>A running <c>poisson serve</c>.</summary>
internal sealed class Served(Node node, Uri url)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public Node Node => node;

    public static async Task<Served> From(Node node) =>
        new(await node.Says("Listening on"), new(node.Output.Split("Listening on ")[1].Split('\n')[0]));

    public Task<string> Text(string route) => Http.GetStringAsync(new Uri(url, route));

    public async Task<JsonNode> Get(string route) => JsonNode.Parse(await Text(route))!;

    public async Task<JsonNode> Post(string route, string body = "")
    {
        using var content = new StringContent(body);
        using var answer = await Http.PostAsync(new Uri(url, route), content);
        var text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.IsSuccessStatusCode, text);
        return JsonNode.Parse(text)!;
    }

    public async Task<string> Submit(string body, string route = "/api/runs") => (string)(await Post(route, body))["id"]!;

    public async Task<string> State(string job) => (string)(await Get($"/api/runs/{job}"))["state"]!;

    public async Task<double> Progress(string job) => (double)(await Get($"/api/runs/{job}"))["progress"]!;

    public async Task<JsonNode> Ended(string job)
    {
        await Eventually.True("the job ends", async () => await State(job) is not ("queued" or "running"), () => node.Error);
        return await Get($"/api/runs/{job}");
    }

    public async Task<JsonNode> Result(string job)
    {
        var ended = await Ended(job);
        Assert.True(ended["result"] is not null, ended.ToJsonString());
        return ended["result"]!;
    }

    /// <summary>Each listed worker's counted ranges.</summary>
    public async Task<Dictionary<string, long>> Ranges() =>
        (await Get("/api/workers"))["workers"]!.AsArray().GroupBy(one => (string)one!["name"]!)
            .ToDictionary(same => same.Key, same => same.Sum(one => (long)one!["ranges"]!));

    /// <summary>Waits until each of these workers has had another range counted.</summary>
    public async Task HearsFrom(params string[] workers)
    {
        var before = await Ranges();
        await Eventually.True($"{string.Join(", ", workers)} did work",
            async () =>
                await Ranges() is var now && workers.All(name => now.GetValueOrDefault(name) > before.GetValueOrDefault(name)),
            () => node.Error);
    }
}
