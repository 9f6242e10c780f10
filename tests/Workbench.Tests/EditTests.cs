using System.Text.Json.Nodes;

namespace PoissonPlatform.Workbench.Tests;

[Collection(nameof(Venue))]
public sealed class EditTests(Venue venue)
{
    private const string Sbml = """
        <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model id="fading">
          <listOfCompartments><compartment id="cell" size="1"/></listOfCompartments>
          <listOfSpecies><species id="A" compartment="cell" initialAmount="1000" hasOnlySubstanceUnits="true"/></listOfSpecies>
          <listOfParameters><parameter id="k" value="0.5"/></listOfParameters>
          <listOfReactions><reaction id="loss" reversible="false">
            <listOfReactants><speciesReference species="A"/></listOfReactants>
            <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
                <apply><times/><ci>k</ci><ci>A</ci></apply></math></kineticLaw>
          </reaction></listOfReactions>
        </model></sbml>
        """;

    [BrowserFact]
    public async Task ABrokenModelKeepsItsLastPlotAndShowsTheLineUntilItIsMended()
    {
        await using var user = await venue.Visit();
        await user.Press("decay");
        await user.Field("Replications").FillAsync("100");
        await user.Finished("-n 100 ");
        var mean = await user.Figure("atoms", "Mean");
        await user.Follow("Edit");
        await user.Shown(".part[data-name=decay]").ClickAsync();
        await Expect(user.Shown(".cm-activeLine")).ToContainTextAsync("flow decay");
        var line = await user.Shown(".part[data-name=decay]").GetAttributeAsync("data-line");

        await user.Page.Keyboard.PressAsync("End");
        await user.Page.Keyboard.TypeAsync(" + atosm");
        await Expect(user.Shown(".cm-lintRange-error")).ToHaveTextAsync("atosm");
        await Expect(user.Shown(".failure")).ToContainTextAsync("Did you mean 'atoms'?");
        await user.FindsItAccessible();
        await user.Follow("Run");
        await Expect(user.Shown(".status .badge")).ToHaveTextAsync("stale");
        Assert.Equal(mean, await user.Figure("atoms", "Mean"));

        await user.Page.ReloadAsync();
        await user.Follow($"Line {line}");
        await Expect(user.Editor).ToBeFocusedAsync();
        await user.Page.Keyboard.PressAsync("Shift+End");
        await user.Page.Keyboard.TypeAsync("a * atom");
        await user.Page.GetByRole(AriaRole.Option, new() { Name = "atoms" }).ClickAsync();
        await Expect(user.Shown(".failure")).ToHaveCountAsync(0);
        await user.Follow("Run");
        await user.Finished("run decay.pos");
        Assert.Equal(100 * Math.Exp(-2), await user.Figure("atoms", "Deterministic"), 0.006);

        // Opening another model loses nothing.
        await user.Follow("Start");
        await user.Press("ehrenfest");
        await user.Finished("run ehrenfest");
        await user.Follow("Start");
        await user.Press("decay draft");
        await user.Finished("run decay_draft.pos");
        await user.Follow("Edit");
        Assert.Contains("@ a * atoms + a * atoms", await user.Download("Download"), StringComparison.Ordinal);
    }

    [BrowserFact]
    public async Task TheEditorSaysHowTheModelWillRunAndLinksToASlowLine()
    {
        await using var user = await venue.Visit();
        await user.Page.RouteAsync("**/api/models/check", async route =>
        {
            var answer = JsonNode.Parse(await (await route.FetchAsync()).TextAsync())!;
            answer["execution"]?["slow"]!.AsArray().Add(JsonNode.Parse(
                """{ "name": "queue '<b>Desk</b>'", "reason": "it is long", "file": "decay.pos", "line": 2, "column": 1 }"""));
            await route.FulfillAsync(new() { ContentType = "application/json", Body = answer.ToJsonString() });
        });
        await user.Press("decay");
        await user.Finished("run decay");
        await user.Follow("Edit");

        await Expect(user.Shown(".execution")).ToContainTextAsync("replications together, in vector lanes.");
        await Expect(user.Shown(".execution")).ToContainTextAsync("Line 2: queue '<b>Desk</b>' is slower, because it is long.");
        await user.FindsItAccessible();
        await user.Follow("Line 2");
        await Expect(user.Editor).ToBeFocusedAsync();
        await user.Page.Keyboard.TypeAsync("@");
        await Expect(user.Shown(".execution")).ToHaveCountAsync(0);
    }

    [BrowserFact]
    public async Task AnSbmlFileOpensAsTextAndRuns()
    {
        await using var user = await venue.Visit();
        await user.Field("Open a file").SetInputFilesAsync(venue.Host.Write("fading.xml", Sbml));
        await Expect(user.Editor).ToContainTextAsync("flow loss");
        await user.Follow("Run");
        await user.Field("End time").FillAsync("4");
        await user.Finished("--until 4 ");
        Assert.Equal(1000 * Math.Exp(-2), await user.Figure("A", "Value"), 0.002);
    }

    [BrowserFact]
    public async Task ALostConnectionIsToldAndRecoversWithTheEditsMadeMeanwhile()
    {
        using var host = new Served(token: "open sesame");
        await using var user = await venue.Visit(
            host.Url, new() { HttpCredentials = new() { Username = "anyone", Password = "open sesame" } });
        user.ExpectedComplaint = "net::ERR_";
        await user.Press("Write a new model");
        await Expect(user.Shown(".status .badge")).ToHaveTextAsync("done");

        host.Kill();
        await user.Editor.PressAsync("Control+End");
        await user.Page.Keyboard.InsertTextAsync("output answer = 6 * 7");
        await Expect(user.Shown(".banner")).ToContainTextAsync("connection to the host is lost");
        await Expect(user.Shown(".status .badge")).ToHaveTextAsync("stale");

        host.Start();
        await user.Follow("Run");
        await Expect(user.Shown("th", "answer")).ToBeVisibleAsync();
        Assert.Equal(42, await user.Figure("answer", "Mean"));
        await Expect(user.Shown(".banner")).ToHaveCountAsync(0);
    }
}
