using System.Collections.Concurrent;
using System.Globalization;

namespace PoissonPlatform.Workbench.Tests.Rig;

/// <summary>A user at the page. When they leave, the console must be clean and nothing may have come from another host.</summary>
internal sealed class Visitor : IAsyncDisposable
{
    public const float PatienceMilliseconds = 60_000;
    private readonly ConcurrentQueue<string> complaints = [];
    private readonly ConcurrentQueue<Uri> requests = [];

    public Visitor(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout(PatienceMilliseconds);
        page.Console += (_, message) => complaints.Enqueue($"{message.Text} {message.Location}");
        page.PageError += (_, error) => complaints.Enqueue(error);
        page.Request += (_, request) => requests.Enqueue(new(request.Url));
    }

    public static string Axe { get; } = Checkout.File("src/Workbench/node_modules/axe-core/axe.min.js");

    public IPage Page { get; }

    /// <summary>The browser logs each request that fails. A test that makes one fail names the words of that line.</summary>
    public string? ExpectedComplaint { get; set; }

    public ILocator Editor => Page.GetByRole(AriaRole.Textbox, new() { Name = "The model's text" });

    public ILocator Shown(string selector, string? text = null) => Page.Locator($"{selector}:visible", new() { HasText = text });

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true }).Filter(new() { Visible = true });

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public Task Press(string name) => Button(name).ClickAsync();

    public Task Follow(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).ClickAsync();

    /// <summary>Waits until the result in view is whole, and is that of a command with these words.</summary>
    public async Task Finished(string words)
    {
        await Expect(Shown(".command")).ToContainTextAsync(words);
        await Expect(Shown(".status .badge")).ToHaveTextAsync("done");
    }

    public async Task<double> Figure(string row, string column)
    {
        var table = Shown("table").First;
        var index = (await table.Locator("thead th").AllTextContentsAsync()).ToList().IndexOf(column);
        var cell = table.Locator($"tbody tr:has(th:text-is('{row}')) > *").Nth(index);
        Assert.True(index > 0, $"There is no column '{column}' in: {await table.InnerTextAsync()}");
        return double.Parse(await cell.InnerTextAsync(), NumberStyles.Any, CultureInfo.InvariantCulture);
    }

    public Task<string> Picture() => Shown("canvas").First.EvaluateAsync<string>("canvas => canvas.toDataURL()");

    public async Task<string> Download(string button) =>
        await File.ReadAllTextAsync(await (await Page.RunAndWaitForDownloadAsync(() => Press(button))).PathAsync());

    public async Task FindsItAccessible()
    {
        await Page.EvaluateAsync($"() => {{ if (!window.axe) {{ {await File.ReadAllTextAsync(Axe)} }} }}");
        var serious = await Page.EvaluateAsync<string[]>("""
            async () => (await axe.run({ preload: false, resultTypes: ["violations"] })).violations
                .filter(found => ["serious", "critical"].includes(found.impact))
                    .map(found => `${found.id}: ${found.nodes[0].html}`)
            """);
        Assert.True(serious.Length == 0, string.Join('\n', serious));
        Assert.True(
            await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), "The page scrolls sideways.");
    }

    public async ValueTask DisposeAsync()
    {
        var heard = complaints
            .Where(line => ExpectedComplaint is null || !line.Contains(ExpectedComplaint, StringComparison.Ordinal)).ToList();

        var own = new Uri(Page.Url).Authority;
        heard.AddRange(requests.Where(one => one.Scheme is not ("blob" or "data") && one.Authority != own)
            .Select(one => $"It loaded {one}."));
        await Page.Context.CloseAsync();
        Assert.True(heard.Count == 0, string.Join('\n', heard));
    }
}
