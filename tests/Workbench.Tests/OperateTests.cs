namespace PoissonPlatform.Workbench.Tests;

[Collection(nameof(Venue))]
public sealed class OperateTests(Venue venue)
{
    private const string Markup = "<img src=x><b>bold</b>";

    [BrowserFact]
    public async Task ADroppedPluginAppearsAndItsMarkupStaysText()
    {
        await using var user = await venue.Visit();
        await Expect(user.Button("sir")).ToBeVisibleAsync();
        venue.Host.Write(
            "plugins/dropped.pos", $"# {Markup}\nstock `{Markup}` = 7\nflow f: -> `{Markup}` @ 2\ntime 0 to 1 step 0.1\n");
        venue.Host.Write("plugins/torn.dll", "half of a file");
        await Expect(user.Shown(".tile", "dropped")).ToContainTextAsync(Markup);

        await user.Press("dropped");
        await user.Finished("run dropped");
        Assert.Equal(9, await user.Figure(Markup, "Deterministic"));
        await user.Follow("Edit");
        await Expect(user.Shown(".diagram")).ToContainTextAsync(Markup);
        await Expect(user.Page.Locator("img[src=x], b:text-is('bold')")).ToHaveCountAsync(0);

        await user.Follow("Operate");
        await Expect(user.Shown(".failure")).ToContainTextAsync("was refused");
        await Expect(user.Shown("summary", "dropped")).ToBeVisibleAsync();
        await Expect(user.Shown("tr", "slices")).ToContainTextAsync(" ns");
        await user.FindsItAccessible();
    }

    [BrowserFact]
    public async Task ALongJobIsListedAndCancelled()
    {
        await using var user = await venue.Visit();
        await user.Press("ehrenfest");
        await user.Finished("run ehrenfest");
        await user.Field("Replications").FillAsync("1e11");
        await Expect(user.Shown(".status")).ToContainTextAsync("of 100,000,000,000 replications");
        await user.Press("Keep and download");
        await Expect(user.Button("Cancel")).ToBeVisibleAsync();
        await user.Follow("Operate");
        var job = user.Shown(".jobs li", "run of ehrenfest");
        await job.GetByRole(AriaRole.Button, new() { Name = "Cancel" }).ClickAsync();
        await Expect(job).ToContainTextAsync("cancelled");
    }
}
