using System.Globalization;

namespace PoissonPlatform.Workbench.Tests;

[Collection(nameof(Venue))]
public sealed class StudyTests(Venue venue)
{
    [BrowserFact]
    public async Task ABiasStudyFindsThatMostEpidemicsDieOutEarly()
    {
        await using var user = await venue.Visit();
        await user.Press("sir");
        await user.Follow("Study");
        await user.Shown("summary", "Run settings").ClickAsync();
        await user.Field("Replications").FillAsync("2000");
        await user.Press("Run bias");
        await user.Finished("poisson bias sir -n 2000 --seed 1");
        await Expect(user.Shown(".answer")).ToContainTextAsync("The deterministic model is biased in size");

        // The final-size equation, ln(1000 / S) = p T (1001 - S), gives 318.5. The master equation gives a mean of 53.94.
        Assert.Equal(318.5, await user.Figure("size", "deterministic"), 1.0);
        Assert.Equal(53.94, await user.Figure("size", "mean"), 4 * 122 / Math.Sqrt(2000));
        await Expect(user.Shown("canvas").First).ToBeVisibleAsync();
        await user.FindsItAccessible();

        await using var colleague = await venue.Visit(user.Page.Url);
        await Expect(colleague.Shown(".answer")).ToHaveTextAsync((await user.Shown(".answer").TextContentAsync())!);
    }

    [BrowserFact]
    public async Task AFitFindsTheRateBehindAnUploadedFile()
    {
        var rows = Enumerable.Range(1, 10)
            .Select(t => string.Create(CultureInfo.InvariantCulture, $"{t},{100 * Math.Exp(-0.25 * t):0.00}"));
        await using var user = await venue.Visit();
        await user.Press("decay");
        await user.Follow("Study");
        await user.Follow("fit");
        await user.Field("Data").SetInputFilesAsync(venue.Host.Write("counts.csv", string.Join('\n', ["time,atoms", .. rows])));
        await user.Field("Estimate").FillAsync("a=0.01:1");
        await user.Press("Run fit");
        await user.Finished("--data counts.csv");
        Assert.Equal(0.25, await user.Figure("a", "estimate"), 0.001);
        await Expect(user.Shown("canvas").First).ToBeVisibleAsync();
        await user.FindsItAccessible();
    }

    [BrowserFact]
    public async Task AFormKeepsItsEntriesWhenTheModelIsCheckedLate()
    {
        await using var user = await venue.Visit();
        var answer = new TaskCompletionSource();
        await user.Page.RouteAsync("**/api/models/check", async route =>
        {
            await answer.Task;
            await route.ContinueAsync();
        });
        await user.Press("decay");
        await user.Follow("Study");
        await user.Follow("fit");
        await user.Field("Data").SetInputFilesAsync(venue.Host.Write("early.csv", "time,atoms\n1,80\n"));
        await user.Field("Observe").FillAsync("atoms=atoms");
        answer.SetResult();

        await Expect(user.Shown(".awaiting")).ToContainTextAsync("Parameters: a.");
        Assert.EndsWith("early.csv", await user.Field("Data").InputValueAsync(), StringComparison.Ordinal);
        Assert.Equal("atoms=atoms", await user.Field("Observe").InputValueAsync());
        Assert.StartsWith("a=", await user.Field("Estimate").InputValueAsync(), StringComparison.Ordinal);
    }
}
