using System.Net;
using System.Text.Json;
using PoissonPlatform.Host.Studies;
using PoissonPlatform.Host.Tests.Http;
using PoissonPlatform.Host.Tests.Serving;

namespace PoissonPlatform.Host.Tests.Studies;

public sealed class StudyJobTests(SharedHost shared) : IClassFixture<SharedHost>
{
    private InnerHost Host => shared.Host;

    [Fact]
    public async Task A_job_gives_what_the_verb_gives()
    {
        const string Other = "stock A = 100\nflow f: A -> @ k * A\nparam k = 1\ntime 0 to 1 step 0.1";
        shared.Scratch.Write("model.pos", Other);
        var printed = shared.Scratch.Run("compare decay model.pos --plugins plugins --vs-set k=1.1 -n 200 --seed 3 --json")
            .Succeeded();
        var options = new { other = new { source = Other }, vs_set = new { k = 1.1 } };
        var id = await Submit("compare", new { model = "decay", replications = 200, seed = 3, options });
        Assert.Equal(Client.Digits(printed.Json), Client.Digits(await Host.Result(id)));
        Assert.Contains("<svg", await Host.Http.GetStringAsync($"/api/runs/{id}/result?format=svg"), StringComparison.Ordinal);
        var report = await Host.Get($"/api/runs/{id}/result?format=report");
        Assert.Equal("output", report.At("tables")[0].At("columns")[0].Text("heading"));
    }

    [Fact]
    public async Task The_options_are_described()
    {
        var exact = (await Host.Get("/api/studies")).At("studies").EnumerateArray()
            .Single(study => study.Text("name") == "exact");
        var horizon = exact.At("options").EnumerateArray().Single(option => option.Text("key") == "for");
        Assert.Equal("choice", horizon.Text("kind"));
        Assert.Equal("""["time","absorption","long-run"]""", horizon.At("choices").GetRawText());
    }

    [Theory]
    [InlineData("exact", """{"model": "decay", "options": {"max_states": 0}}""", 400, "options.max_states: 0 must be at least 1")]
    [InlineData("exact", """{"model": "decay", "options": {"states": 1}}""", 400, "no option 'states'")]
    [InlineData("exact", """{"model": "decay", "replications": 5}""", 400, "replications: the study 'exact' does not take it")]
    [InlineData("compare", """{"model": "decay", "options": {"other": "plugins/decay.pos"}}""", 400, "no model of that name")]
    [InlineData("guess", "{}", 404, "no such study")]
    public Task A_wrong_request_is_refused_by_its_field(string study, string body, int status, string detail) =>
        Host.Post($"/api/studies/{study}", body).Problem(status, detail);

    [Fact]
    public async Task A_study_can_be_cancelled()
    {
        var id = await Submit("steady", new { source = Client.Endless });
        await Host.Moves(id);
        await Host.Post($"/api/runs/{id}/cancel");
        Assert.Equal("cancelled", (await Host.End(id)).Text("state"));
    }

    [Fact]
    public async Task A_run_takes_a_precision()
    {
        var result = await Host.Run(new { model = "decay", seed = 1, precision = new[] { "0.1" } });
        Assert.InRange(result.At("outputs", "A", "ci95")[1].GetDouble() - result.Number("outputs", "A", "mean"), 0.09, 0.1);
    }

    private async Task<string> Submit(string study, object request) =>
        (await (await Host.Post($"/api/studies/{study}", request)).Json(HttpStatusCode.Accepted)).Text("id");
}
