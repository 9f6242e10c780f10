using System.Net;
using System.Net.Http.Json;
using System.Text.Json;

namespace PoissonPlatform.Workbench.Tests;

[Collection(nameof(Venue))]
public sealed class RouteTests(Venue venue)
{
    private HttpClient Http => venue.Host.Http;

    [Fact]
    public async Task ThePageAllowsOnlyItsOwnScripts()
    {
        var policy = (await Http.GetAsync("/")).Headers.GetValues("Content-Security-Policy").Single();
        Assert.StartsWith("default-src 'none'; script-src 'self';", policy, StringComparison.Ordinal);
        Assert.DoesNotContain("unsafe", policy, StringComparison.Ordinal);
        Assert.Contains("uplot 1.", await Http.GetStringAsync("workbench/licences.txt"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task CheckPlacesAMistakeAndEvaluatesDerivedValues()
    {
        var wrong = (await Lines("api/models/check", new { source = "stock A = 1\nflow f: A -> @ B" }))[0]
            .GetProperty("errors")[0];
        Assert.Equal((2, 16), (wrong.GetProperty("line").GetInt32(), wrong.GetProperty("column").GetInt32()));

        var outline = (await Lines("api/models/check", new { source = "param p = 3\nparam q = -2 * p\nstock A = p^2" }))[0]
            .GetProperty("outline");
        Assert.Equal([3, -6, 9],
            outline.GetProperty("settings").EnumerateArray().Select(one => one.GetProperty("value").GetDouble()));
    }

    [Fact]
    public async Task EveryLoadedModelHasAPreview()
    {
        foreach (var model in (await Http.GetFromJsonAsync<JsonElement>("api/models")).GetProperty("models").EnumerateArray())
        {
            var last = (await Lines(
                "api/previews", new { model = model.GetProperty("name"), replications = 2, deterministic = false }))[^1];
            Assert.True(last.GetProperty("done").GetBoolean());
            Assert.NotEqual(0, last.GetProperty("outputs").GetArrayLength());
        }
    }

    [Fact]
    public async Task APreviewEndsOnTheDigitsOfTheJob()
    {
        var request = new { model = "sir", replications = 3000, seed = 5, every = 20, bands = true };
        var last = (await Lines("api/previews", request))[^1];
        var id = (await Lines("api/runs", request))[0].GetProperty("id");
        var result = (await Http.GetFromJsonAsync<JsonElement>($"api/runs/{id}?wait=90")).GetProperty("result");

        Assert.Equal(Numbers(result.GetProperty("series").GetProperty("mean").GetProperty("I")),
            Numbers(last.GetProperty("tracks")[1].GetProperty("mean")));
        Assert.Equal(result.GetProperty("outputs").GetProperty("size").GetProperty("sd").GetDouble(),
            last.GetProperty("outputs")[0].GetProperty("sd").GetDouble());

        // Within one replication nobody is lost.
        var paths = last.GetProperty("tracks").EnumerateArray().Select(track => Numbers(track.GetProperty("paths")[7])).ToList();
        Assert.All(Enumerable.Range(0, 51), time => Assert.Equal(1001, paths.Sum(path => path[time])));

        static double[] Numbers(JsonElement list) => list.Deserialize<double[]>()!;
    }

    [Fact]
    public async Task APreviewThatFailsSaysWhy()
    {
        var answer = await Http.PostAsJsonAsync(
            "api/previews", new { source = "stock A = 1\nflow f: -> A @ 1 - 2 * A\ntime 0 to 1 step 0.1" });
        Assert.Equal(HttpStatusCode.UnprocessableEntity, answer.StatusCode);
        Assert.Contains("negative", await answer.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    private async Task<JsonElement[]> Lines(string path, object request)
    {
        using var answer = await Http.PostAsJsonAsync(path, request);
        var text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.IsSuccessStatusCode, $"{request}: {text}");
        return Array.ConvertAll(text.Split('\n', StringSplitOptions.RemoveEmptyEntries), line => JsonElement.Parse(line));
    }
}
