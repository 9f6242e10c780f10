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
}
