using System.CommandLine;
using System.Text.Json;
using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Host.Terminal;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Verification;

namespace PoissonPlatform.Host.Verbs;

/// <summary><c>poisson plugins</c>.</summary>
internal sealed class PluginsVerb : OneShotVerb
{
    private readonly Option<bool> verify = new("--verify")
    {
        Description = "Test the samplers, generators, distributions and delays of --plugins, or else the built-in ones.",
    };

    public PluginsVerb() : base("plugins", "List the plugins that are loaded, and why any was refused.") => Takes(verify);

    public override IEnumerable<string> Examples =>
        ["plugins", "plugins --plugins my-plugins --json", "plugins --plugins my-plugins --verify"];

    protected override CatalogOptions Configure(CatalogOptions catalog) =>
        catalog with { Thorough = true, CheckModel = ModelCheck.WithDefaults };

    protected override int Execute(Invocation invocation)
    {
        invocation.Catalog.Refresh();
        var bundles = invocation.Catalog.Status();
        var verdicts = invocation.Parsed.GetValue(verify) ? Verify(invocation) : null;
        if (invocation.Json) Invocation.PrintJson(json => Describe(bundles, verdicts, json));
        else Print(bundles, verdicts);
        if (verdicts is null) return ExitCode.Done;
        return verdicts.Exists(verdict => verdict.Failures.Length > 0) || bundles.Any(bundle => bundle.Refused is not null)
            ? ExitCode.Failed
            : ExitCode.Done;
    }

    private static List<Verdict> Verify(Invocation invocation)
    {
        using var lease = invocation.Catalog.Lease();
        var versions = lease.Versions.ToLookup(version => version.Bundle.IsBuiltIn);
        var checks = new PluginChecks(new(versions[true].SelectMany(version => version.Code)));
        var subjects = versions[!versions.Contains(false)].SelectMany(version => version.Code);
        return [.. subjects.AsParallel().AsOrdered().WithCancellation(invocation.Stopping).Select(checks.Any).OfType<Verdict>()];
    }

    private static IEnumerable<(BundleStatus Bundle, Offer Offer)> Offers(ImmutableArray<BundleStatus> bundles) => bundles
        .SelectMany(bundle => bundle.Plugins.Select(offer => (bundle, offer)))
        .OrderBy(pair => pair.offer.Kind, StringComparer.Ordinal).ThenBy(pair => pair.offer.Name, StringComparer.Ordinal);

    private static void Print(ImmutableArray<BundleStatus> bundles, List<Verdict>? verdicts)
    {
        var page = Page.ForOutput();
        if (verdicts is null) List(bundles, page);
        else if (verdicts.Count == 0) page.Line("There is no sampler, generator, distribution or delay to verify.");
        else verdicts.ForEach(verdict => Report(verdict, page));
        foreach (var bundle in bundles.Where(bundle => bundle.Refused is not null))
        {
            page.Line();
            foreach (var line in $"Refused {bundle.Name}: {bundle.Refused}".Split('\n')) page.Line(line);
        }

        page.Print();
    }

    private static void Report(Verdict verdict, Page page)
    {
        page.Line(verdict.Passed ? $"{verdict.Name}: passed {Say.Count(verdict.Checks, "check")}"
            : verdict.Checks == 0 ? $"{verdict.Name}: not checked, because it refused every case that was tried"
            : $"{verdict.Name}: FAILED {verdict.Failures.Length} of {Say.Count(verdict.Checks, "check")}");
        foreach (var failure in verdict.Failures) page.Line($"  {failure}");
    }

    private static void List(ImmutableArray<BundleStatus> bundles, Page page)
    {
        var offers = Offers(bundles).ToList();
        Column[] names =
        [
            new("kind", offers.Select(pair => pair.Offer.Kind)) { Left = true },
            new("name", offers.Select(pair => pair.Offer.Name)) { Left = true },
        ];
        var room = Math.Max(20, page.Width - Page.WidthOf(names) - 2);
        page.Table([.. names,
            new("description", offers.Select(pair => Plain.Cut(Remark(pair.Bundle, pair.Offer), room))) { Left = true }]);
        page.Line();
        var loaded = bundles.Where(bundle => bundle.Hash is not null).ToList();
        page.Table(new("loaded from", loaded.Select(bundle => bundle.Name)) { Left = true },
            new("hash", loaded.Select(bundle => bundle.Hash![..12])) { Left = true });
    }

    private static string Remark(BundleStatus bundle, Offer offer) =>
        offer.Replaced ? $"(the one in {bundle.Name} is replaced by a later one)" : offer.Description.Split('\n')[0];

    private static void Describe(ImmutableArray<BundleStatus> bundles, List<Verdict>? verdicts, Utf8JsonWriter json)
    {
        json.WriteObjects("plugins", Offers(bundles), pair =>
        {
            json.WriteString("kind", pair.Offer.Kind);
            json.WriteString("name", pair.Offer.Name);
            json.WriteString("description", pair.Offer.Description);
            json.WriteNumber("contract", pair.Offer.Contract);
            json.WriteBoolean("replaced", pair.Offer.Replaced);
            json.WriteString("path", pair.Bundle.Path);
            json.WriteString("hash", pair.Bundle.Hash);
        });
        json.WriteObjects("refused", bundles.Where(bundle => bundle.Refused is not null), bundle =>
        {
            json.WriteString("name", bundle.Name);
            json.WriteString("path", bundle.Path);
            json.WriteString("reason", bundle.Refused);
        });
        if (verdicts is null) return;
        json.WriteObjects("verified", verdicts, verdict =>
        {
            json.WriteString("name", verdict.Name);
            json.WriteNumber("checks", verdict.Checks);
            json.WriteArray("failures", verdict.Failures, json.WriteStringValue);
        });
    }
}
