namespace PoissonPlatform.Workbench.Tests.Rig;

/// <summary>One host and one browser for all the tests. Each test is a new user, with storage of their own.</summary>
[CollectionDefinition(nameof(Venue))]
public sealed class Venue : IAsyncLifetime, IDisposable, ICollectionFixture<Venue>
{
    private IPlaywright? playwright;
    private IBrowser? browser;

    internal Served Host { get; } = new();

    public async Task InitializeAsync()
    {
        if (Chromium.Program is null) return;
        SetDefaultExpectTimeout(Visitor.PatienceMilliseconds);
        playwright = await Playwright.CreateAsync();
        browser = await Chromium.Launch(playwright);
    }

    public async Task DisposeAsync()
    {
        if (browser is not null) await browser.CloseAsync();
    }

    public void Dispose()
    {
        playwright?.Dispose();
        Host.Dispose();
    }

    internal async Task<Visitor> Visit(string? address = null, BrowserNewContextOptions? options = null)
    {
        var visitor = new Visitor(await (await browser!.NewContextAsync(options)).NewPageAsync());
        await visitor.Page.GotoAsync(address ?? Host.Url);
        return visitor;
    }
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip =
        Chromium.Program is null ? "chromium is not on the PATH."
        : File.Exists(Visitor.Axe) ? null : "axe is not installed. Run: npm ci --prefix src/Workbench";
}
