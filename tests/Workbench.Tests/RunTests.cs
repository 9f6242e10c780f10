using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace PoissonPlatform.Workbench.Tests;

[Collection(nameof(Venue))]
public sealed class RunTests(Venue venue)
{
    [BrowserFact]
    public async Task DraggingASliderMovesTheSheepToTheirNewEquilibrium()
    {
        var jobs = await venue.Host.Http.GetStringAsync("api/runs");
        await using var user = await venue.Visit();
        await Expect(user.Shown(".tile", "grass_sheep")).ToContainTextAsync("sheep are counted one by one");
        await user.FindsItAccessible();
        await user.Press("grass_sheep");
        await Expect(user.Field("d slider")).ToBeVisibleAsync();
        await user.Field("Replications").FillAsync("100");
        await user.Field("End time").FillAsync("400");
        await user.Finished("--until 400");
        Assert.Equal((60, 28), (await user.Figure("grass", "Deterministic"), await user.Figure("sheep", "Deterministic")));
        await user.Press("Pin");
        var (before, pinned) = (await user.Picture(), await user.Figure("grass", "Mean"));

        var rail = (await user.Field("d slider").BoundingBoxAsync())!;
        await user.Page.Mouse.MoveAsync(rail.X + 0.3f * rail.Width, rail.Y + rail.Height / 2);
        await user.Page.Mouse.DownAsync();
        await user.Page.Mouse.MoveAsync(rail.X + 0.5f * rail.Width, rail.Y + rail.Height / 2, new() { Steps = 8 });
        await user.Page.Mouse.UpAsync();
        await user.Finished("--set d=0.5 ");

        // At rest, grass = d / c and sheep = (a - k grass) / b.
        Assert.Equal((100, 20), (await user.Figure("grass", "Deterministic"), await user.Figure("sheep", "Deterministic")));
        Assert.Equal(pinned, await user.Figure("grass", "Pinned"));
        Assert.NotEqual(before, await user.Picture());
        Assert.Equal(jobs, await venue.Host.Http.GetStringAsync("api/runs"));
        await user.FindsItAccessible();
    }

    [BrowserFact]
    public async Task TheLinkTheCommandAndTheDownloadAllGiveTheNumbersShown()
    {
        await using var user = await venue.Visit();
        await user.Press("decay");
        await user.Field("atoms").FillAsync("200");
        await user.Finished("--set atoms=200");
        var mean = await user.Figure("atoms", "Mean");

        // Each atom survives 1,000 steps with a chance of 0.999 in each.
        var survival = Math.Pow(0.999, 1000);
        Assert.Equal(200 * survival, mean, 4 * Math.Sqrt(200 * survival * (1 - survival) / 10_000));

        var words = (await user.Shown(".command").InnerTextAsync()).Split(' ')[1..];
        using var command = Process.Start(
            new ProcessStartInfo(Served.Program, [.. words, "--json"]) { RedirectStandardOutput = true })!;
        var exact = JsonElement.Parse(await command.StandardOutput.ReadToEndAsync())
            .GetProperty("outputs").GetProperty("atoms").GetProperty("mean").GetDouble();
        Assert.Equal(exact, mean, 0.00501);

        var link = await user.Page.GetByText("Link to this result").First.GetAttributeAsync("href");
        await using (var colleague = await venue.Visit(link))
        {
            await colleague.Finished("--set atoms=200");
            Assert.Equal(mean, await colleague.Figure("atoms", "Mean"));
        }

        await user.Press("Keep and download");
        await user.Shown(".job select").First.SelectOptionAsync("csv");
        Assert.Equal(mean, await user.Figure("atoms", "Mean"));
        Assert.Contains(exact.ToString(CultureInfo.InvariantCulture), await user.Download("Download"), StringComparison.Ordinal);
    }

    [BrowserFact]
    public async Task ALinkOfVersion1OpensAndOneCutShortOrNewerIsRefused()
    {
        const string Link = "/#/open/v1.eJwVjLEKwzAMRH9F3JyhHroY-iWJB1ErJTR2hKOWQvC_V97u3fHuQm68GuKFykUQ8RY1TDiPT3s"
            + "OVm5cSOlBYam7fGWnn4Mu1bYidCM7KLiQ2RhxTt1dMdvq6xyvnr2doZjuKY1Nsr8G9P4HuhknBw";
        await using var user = await venue.Visit(venue.Host.Url + Link[..^20]);
        await Expect(user.Shown(".toast")).ToContainTextAsync("damaged or cut short");
        await user.Page.GotoAsync(venue.Host.Url + Link.Replace("v1.", "v2.", StringComparison.Ordinal));
        await Expect(user.Page.GetByText("in version 2")).ToBeVisibleAsync();
        await user.Page.GotoAsync(venue.Host.Url + Link);
        await user.Finished("run kept.pos");
        Assert.Equal(5, await user.Figure("x", "Value"));
    }

    [BrowserFact]
    public async Task AModelSavedInTheBrowserByVersion1Opens()
    {
        const string Shelf = """
            [{"draft": {"name": "shelved", "source": "param p = 1\nlevel x = 2 * p\ntime 0 to 1", "data": [],
            "hasUnsavedEdits": false}, "settings": {"set": [["p", 4]], "seed": "1"}}]
            """;
        await using var user = await venue.Visit();
        await user.Page.EvaluateAsync("shelf => localStorage.setItem('poisson.shelf.v1', shelf)", Shelf);
        await user.Page.ReloadAsync();
        await user.Press("shelved");
        await user.Finished("--set p=4");
        Assert.Equal(8, await user.Figure("x", "Value"));
    }

    [BrowserFact]
    public async Task EveryViewSuitsAPhoneInTheDark()
    {
        await using var user = await venue.Visit(
            options: new() { ViewportSize = new() { Width = 360, Height = 740 }, ColorScheme = ColorScheme.Dark });
        await user.Button("sir").PressAsync("Enter");
        await user.Field("Replications").FillAsync("200");
        await user.Field("T slider").PressAsync("ArrowRight");
        await user.Finished("--set T=4.1 ");
        await user.FindsItAccessible();
        foreach (var (view, part) in new[] { ("Edit", ".diagram"), ("Study", "form"), ("Operate", "table"), ("Start", ".tile") })
        {
            await user.Follow(view);
            await Expect(user.Shown(part).First).ToBeVisibleAsync();
            await user.FindsItAccessible();
        }
    }
}
