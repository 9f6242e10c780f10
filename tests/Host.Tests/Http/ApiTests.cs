using System.Net;
using System.Text;
using System.Text.Json;
using PoissonPlatform.Host.Tests.Serving;

namespace PoissonPlatform.Host.Tests.Http;

public sealed class SharedHost : IDisposable
{
    public SharedHost()
    {
        Scratch.Write("plugins/decay.pos", "# Dies out.\n" + Client.Quick);
        Host = InnerHost.In(Scratch, "RequestMegabytes=0.1", "Hosts=poisson.example");
    }

    internal Scratch Scratch { get; } = new();

    internal InnerHost Host { get; }

    public void Dispose()
    {
        Host.Dispose();
        Scratch.Dispose();
    }
}

public sealed class ApiTests(SharedHost shared) : IClassFixture<SharedHost>
{
    private InnerHost Host => shared.Host;

    [Fact]
    public async Task A_job_gives_what_the_command_line_gives_in_every_format()
    {
        var scratch = shared.Scratch;
        var printed = scratch.Run(
            "run decay --plugins plugins -n 300 --seed 18446744073709551615 --set A=50 --every 0.5 --bands --guard clamp --json "
            + "--out series.csv --out-paths paths.csv --out-summary summary.parquet").Succeeded();
        var id = await Host.Submit(
            new
            {
                model = "decay",
                replications = 3e2,
                seed = $"{ulong.MaxValue}",
                set = new { A = 50 },
                every = 0.5,
                bands = true,
                guard = "Clamp"
            });

        var result = await Host.Result(id);
        Assert.Equal(Client.Digits(printed.Json), Client.Digits(result));
        Assert.Equal(64, result.Text("provenance", "model_hash").Length);
        Assert.Equal(File.ReadAllText(scratch["series.csv"]),
            await Host.Http.GetStringAsync($"/api/runs/{id}/result?format=csv"));
        Assert.Equal(File.ReadAllText(scratch["paths.csv"]),
            await Host.Http.GetStringAsync($"/api/runs/{id}/result?format=csv&content=paths"));
        foreach (var exporter in (await Host.Get("/api/plugins")).At("plugins").EnumerateArray()
            .Where(one => one.Text("kind") == "exporter"))
            Assert.NotEmpty(await Host.Http.GetByteArrayAsync($"/api/runs/{id}/result?format={exporter.Text("name")}"));
        await Host.Http.GetAsync($"/api/runs/{id}/result?format=xls").Problem(400, "csv");
    }

    [Fact]
    public async Task A_results_settings_are_a_request_that_reproduces_it()
    {
        var first = await Host.Run(new { source = Client.Quick, replications = 50, coupled = true, method = "ssa" });
        var again = first.At("settings").Deserialize<Dictionary<string, object>>()!;
        again["source"] = Client.Quick;

        Assert.Equal(Client.Digits(first), Client.Digits(await Host.Run(again)));
    }

    [Fact]
    public async Task A_file_comes_as_bytes_with_its_data_files()
    {
        var model = Encoding.Unicode.GetPreamble()
            .Concat(Encoding.Unicode.GetBytes("table d = \"d.csv\"\noutput y = d(1)\ntime 0 to 1"));
        var data = new[] { new { name = "d.csv", content = "x,y\n0,10\n2,20\n" } };

        var result = await Host.Run(new { file = new { name = "demand.pos", base64 = model.ToArray() }, data });
        Assert.Equal(("demand", 15), (result.Text("model"), result.Number("outputs", "y", "mean")));
    }

    [Fact]
    public async Task No_request_reads_a_file_of_the_server()
    {
        var (table, model) = (shared.Scratch.Write("secret.csv", "x,y\n0,1\n2,3\n"),
            shared.Scratch.Write("secret.pos", Client.Quick));
        var source = $"table d = \"{table}\"\noutput y = d(1)\ntime 0 to 1";

        await Host.Post("/api/runs", new { model }).Problem(400, "no model of that name");
        await Host.Post("/api/runs", new { source }).Problem(400, "model.pos:1:");
        await Host.Post("/api/runs", new { source, data = new[] { new { name = "a.csv", content = "" } } })
            .Problem(400, "not among");
        await Host.Post("/api/runs", new { file = new { name = model } }).Problem(400, "file.content");
    }

    [Theory]
    [InlineData("""{}""", "model")]
    [InlineData("""{"model": "decay", "source": "x"}""", "model")]
    [InlineData("""{"model": "decay", "replicatoins": 5}""", "replicatoins")]
    [InlineData("""{"model": "decay", "replications": "many"}""", "replications")]
    [InlineData("""{"model": "decay", "replications": 1.5}""", "replications")]
    [InlineData("""{"model": "decay", "seed": -1}""", "seed")]
    [InlineData("""{"model": "decay", "method": "ssa, bernoulli"}""", "method")]
    [InlineData("""{"model": "decay", "dt": 0}""", "dt")]
    [InlineData("""{"model": "decay", "dt": 1e999}""", "dt")]
    [InlineData("""{"model": "decay", "until": -1}""", "until")]
    [InlineData("""{"model": "decay", "every": 1e-9}""", "every")]
    [InlineData("""{"model": "decay", "set": {"A": null}}""", "set.A")]
    [InlineData("""{"model": "decay", "set": {"B": 1}}""", "set")]
    [InlineData("""{"model": "decay", "every": 1, "record": [3]}""", "record[0]")]
    [InlineData("""{"model": "decay", "threads": 99999999999}""", "threads")]
    [InlineData("""{"model": "decay", "sampler": "none"}""", "sampler")]
    [InlineData("""{"file": {"content": ""}}""", "file.name")]
    [InlineData("""{"file": {"name": "a.pos", "base64": "!"}}""", "file.base64")]
    public async Task A_wrong_field_is_named(string body, string field) =>
        Assert.Equal(field, (await Host.Post("/api/runs", body).Problem(400, field)).Text("field"));

    [Theory]
    [InlineData("", "not valid JSON")]
    [InlineData("{\n\"model\": }", "line 2")]
    [InlineData("""{"seed": 1, "seed": 2}""", "seed")]
    [InlineData("""{"source": "\ud800"}""", "")]
    [InlineData("null", "an object")]
    public async Task A_body_that_is_no_request_is_refused(string body, string detail) =>
        await Host.Post("/api/runs", body).Problem(400, detail);

    [Fact]
    public async Task A_wrong_model_gets_its_line_and_column_and_a_large_one_its_limit()
    {
        var problem = await Host.Post("/api/runs", new { source = "stock A = 1\nflow f: A -> @ rate\ntime 0 to 1" })
            .Problem(400, "'rate'");

        Assert.Equal((2, 16), (problem.Number("line"), problem.Number("column")));
        await Host.Post("/api/runs", new { source = new string('#', 110_000) }).Problem(413, "RequestMegabytes");
        await Host.Http.GetAsync("/api/runs/none").Problem(404, "no job");
        await Host.Http.PutAsync("/api/plugins", null).Problem(405, "No route");
    }

    [Fact]
    public async Task A_run_that_fails_says_where_and_has_no_result()
    {
        var id = await Host.Submit(new { source = "stock A = 0\nflow f: -> A @ 3 - 2 * A by ssa\ntime 0 to 100" });

        Assert.Matches("flow 'f'.*replication 0", (await Host.End(id)).Text("error"));
        await Host.Http.GetAsync($"/api/runs/{id}/result").Problem(409, "failed");
    }

    [Fact]
    public async Task A_job_is_followed_cancelled_and_removed()
    {
        var id = await Host.Submit(new { source = Client.Endless, replications = 1 });
        using var events = new StreamReader(await Host.Http.GetStreamAsync($"/api/runs/{id}/events"));
        await Host.Moves(id);
        Assert.Equal(id, (await Host.Get("/api/runs?state=running")).At("runs")[0].Text("id"));

        Assert.Equal("cancelled", (await (await Host.Post($"/api/runs/{id}/cancel")).Json(HttpStatusCode.OK)).Text("state"));
        var last = (await events.ReadToEndAsync()).Split("data: ")[^1];
        Assert.Equal("cancelled", JsonElement.Parse(last).Text("state"));
        Assert.Equal(HttpStatusCode.NoContent, (await Host.Http.DeleteAsync($"/api/runs/{id}")).StatusCode);
        await Host.Http.DeleteAsync($"/api/runs/{id}").Problem(404, "no job");
    }

    [Fact]
    public async Task Pages_hold_each_job_once_with_the_newest_first()
    {
        List<string> made = [], listed = [];
        for (var i = 0; i < 5; i++) made.Insert(0, await Host.Submit(new { model = "decay", replications = 1 }));
        for (var next = "/api/runs?limit=2"; next is not null;)
        {
            var page = await Host.Get(next);
            listed.AddRange(page.At("runs").EnumerateArray().Select(job => job.Text("id")));
            next = page.TryGetProperty("next", out var more) ? more.GetString() : null;
        }

        Assert.Equal(made, listed[..5]);
        Assert.Distinct(listed);
        await Host.Http.GetAsync("/api/runs?limit=0").Problem(400, "limit");
    }

    [Fact]
    public async Task The_description_has_every_route_and_the_requests_fields()
    {
        var api = await Host.Get("/openapi/v1.json");
        string[] routes = ["/api/runs", "/api/runs/{id}", "/api/runs/{id}/events", "/api/runs/{id}/cancel", "/api/plugins",
            "/api/models", "/healthz", "/metrics"];

        Assert.Empty(routes.Except(api.At("paths").EnumerateObject().Select(path => path.Name)));
        Assert.Contains("\"ssa\"", api.At("components", "schemas").GetRawText(), StringComparison.Ordinal);
        Assert.True(api.At("components", "schemas", "RunRequest", "properties").TryGetProperty("rtol", out _));
        Assert.Contains((await Host.Get("/api/models")).At("models").EnumerateArray(), model => model.Text("name") == "decay");
    }

    [Theory]
    [InlineData("Host", "elsewhere.example", 403)]
    [InlineData("Host", "127.0.0.1.elsewhere.example", 403)]
    [InlineData("Host", "localhost:1", 200)]
    [InlineData("Host", "[::1]:1", 200)]
    [InlineData("Host", "poisson.example", 200)]
    [InlineData("Origin", "http://elsewhere.example", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "OWN", 200)]
    public async Task On_loopback_a_foreign_host_or_origin_is_refused(string header, string value, int status)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/api/models");
        request.Headers.Add(header, value == "OWN" ? Host.Http.BaseAddress!.GetLeftPart(UriPartial.Authority) : value);

        Assert.Equal(status, (int)(await Host.Http.SendAsync(request)).StatusCode);
    }
}
