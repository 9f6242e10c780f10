using System.Net;
using PoissonPlatform.Host.Serving;

namespace PoissonPlatform.Host.Tests.Serving;

public sealed class ServerTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_token_guards_all_but_health()
    {
        using var host = InnerHost.In(scratch, "Token=open:sesame");
        await host.Get("/healthz");
        foreach (var path in new[] { "/", "/metrics", "/openapi/v1.json", "/api/runs", "/healthz/../api/plugins" })
            await host.Http.GetAsync(path).Problem(401, "token");

        host.Http.DefaultRequestHeaders.Authorization = new("Bearer", "open:sesam");
        await host.Post("/api/runs", new { source = Client.Quick }).Problem(401, "token");
        host.Http.DefaultRequestHeaders.Authorization = new("Bearer", "open:sesame");
        await host.Get("/api/runs");
        host.Http.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String("anyone:open:sesame"u8));
        Assert.Equal(HttpStatusCode.OK, (await host.Http.GetAsync("/")).StatusCode);
    }

    // These are only built, never started, so nothing would listen even if the check were missing.
    [Theory]
    [InlineData("Urls", "http://0.0.0.0:5080", "needs a token")]
    [InlineData("Urls", "http://localhost:1;http://*:5080", "needs a token")]
    [InlineData("Urls", "http://some-name:5080", "needs a token")]
    [InlineData("Urls", "5080", "not an address")]
    [InlineData("Urls", "http://127.0.0.1:port", "not an address")]
    [InlineData("Kestrel:Endpoints:Open:Url", "http://*:80", "Urls")]
    [InlineData("QueuedJobs", "many", "QueuedJobs")]
    [InlineData("JobSeconds", "0", "above 0")]
    public void A_wrong_or_unsafe_setting_is_refused(string name, string value, string cause)
    {
        var configuration = ServeConfiguration.Read(null, [new("Data", scratch["data"]), new(name, value)]);
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Server.Build(configuration)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Flags_override_the_file_and_a_misspelt_setting_is_named()
    {
        var file = scratch.Write("a.json", """{"KeepDays": 7, "JobSeconds": 5, "Plugins": ["a", "b"]}""");
        var settings = ServeSettings.From(ServeConfiguration.Read(file, [new("jobseconds", "9")]));

        Assert.Equal((7, 9, "a;b"), (settings.KeepDays, settings.JobSeconds, settings.Plugins));
        var misspelt = Assert.Throws<ModelException>(
            () => ServeConfiguration.Read(scratch.Write("b.json", """{"KeepDay": 7}"""), []));
        Assert.Contains("'KeepDays'", misspelt.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_second_host_on_one_data_folder_is_refused()
    {
        using var host = InnerHost.In(scratch);
        var second = scratch.Run("serve --urls http://127.0.0.1:0 --data data");

        Assert.Equal(2, second.Code);
        Assert.Contains("Another host", second.Error, StringComparison.Ordinal);
        await host.Run(new { source = Client.Quick, replications = 1 });
    }
}
