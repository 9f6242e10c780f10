// The time from a slider's change to the finished plot of 10,000 SIR replications, against the kernel's own time.
using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.Playwright;
using PoissonPlatform.Workbench.Tests.Rig;

const int WarmUp = 10, Rounds = 21;

// It ends in the task after the frame that paints the finished plots.
const string Move = """
    (slider, value) => new Promise(finish => {
        const status = document.querySelector(".run .status"), began = performance.now();
        slider.value = value;
        slider.dispatchEvent(new Event("input"));
        new MutationObserver((_, watcher) => {
            if (status.dataset.state !== "done") return;
            watcher.disconnect();
            requestAnimationFrame(() => setTimeout(() => finish(performance.now() - began)));
        }).observe(status, { attributes: true });
    })
    """;

using var host = new Served();
using var playwright = await Playwright.CreateAsync();
await using var browser = await Chromium.Launch(playwright);
var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1440, Height = 900 } });
await page.GotoAsync(host.Url);
await page.GetByRole(AriaRole.Button, new() { Name = "sir", Exact = true }).ClickAsync();
await page.Locator(".run .status[data-state=done]").WaitForAsync();
var every = double.Parse(
    (await page.GetByLabel("Record every").First.GetAttributeAsync("placeholder"))!, CultureInfo.InvariantCulture);

List<(double Page, double Same, double Bare)> rounds = [];
for (var round = 0; round < WarmUp + Rounds; round++)
{
    // No value comes twice, so nothing compiled for an earlier one can serve the page.
    var set = new Dictionary<string, double> { ["T"] = (25 + round) / 10.0 };
    rounds.Add((await page.GetByLabel("T slider").EvaluateAsync<double>(Move, set["T"]),
        await Kernel(set, every), await Kernel(set, null)));
}

var shown = Median(one => one.Page);
Console.WriteLine($"From the slider to the finished plot: {shown:0} ms, the median of {Rounds} changes.");
Report("with the same series and bands", Median(one => one.Same));
Report("with no series", Median(one => one.Bare));

double Median(Func<(double Page, double Same, double Bare), double> part) =>
    rounds.Skip(WarmUp).Select(part).Order().ElementAt(Rounds / 2);

void Report(string kind, double kernel) => Console.WriteLine(
    $"The kernel {kind}: {kernel:0} ms. Twice that plus 100 ms is {2 * kernel + 100:0} ms: "
    + (shown <= 2 * kernel + 100 ? "met." : "missed."));

async Task<double> Kernel(Dictionary<string, double> set, double? grid)
{
    using var accepted = await host.Http.PostAsJsonAsync(
        "api/runs", new { model = "sir", seed = 1, set, every = grid, bands = grid is not null, deterministic = false });
    var job = await host.Http.GetFromJsonAsync<JsonElement>($"{accepted.Headers.Location}?wait=60");
    return 1000 * job.GetProperty("result").GetProperty("timing").GetProperty("simulate_seconds").GetDouble();
}
