using PoissonPlatform.Cluster.Tests.Rig;
using PoissonPlatform.Host.Clustering;

namespace PoissonPlatform.Cluster.Tests;

[Collection(nameof(Cluster))]
public sealed class MembershipTests : IDisposable
{
    private const string Run = "run sir.pos -n 300 --seed 1";
    private readonly Site site = new();

    [Fact]
    public async Task A_trial_on_one_machine_needs_no_Redis_and_a_worker_leaves_when_told()
    {
        site.Cluster = $"local:{FreePair()}";
        var workers = await site.Workers("one", "two");

        await site.Agrees(Run, "--checkpoint saved");
        using (var coordinator = await Coordinator.Connect(Settings(), default))
            await Eventually.True("both are found", () => Task.FromResult(coordinator.Workers.Length == 2));

        workers[1].Signal("TERM");
        await workers[1].Ends(0);
    }

    [Fact]
    public async Task An_unreachable_Redis_is_named_without_its_password()
    {
        using var closed = Site.ClosedPort(out var port);
        site.Cluster = $"redis://:secret@127.0.0.1:{port}";
        Node[] nodes = [site.StartWorker("w"), site.Poisson($"{Run} --cluster {site.Cluster}"),
            site.Poisson($"serve --urls http://127.0.0.1:0 --data data --cluster {site.Cluster}")];
        foreach (var node in nodes)
        {
            Assert.Contains($"Redis cannot be reached at redis://127.0.0.1:{port}.", (await node.Ends(1)).Error,
                StringComparison.Ordinal);
            Assert.DoesNotContain("secret", node.Error, StringComparison.Ordinal);
        }
    }

    [RedisFact]
    public async Task A_cluster_with_no_workers_says_how_to_start_one()
    {
        await site.StartRedis();
        Assert.Contains($"has no workers. Start one with: poisson worker --cluster {site.Cluster}", await Refusal(Settings()),
            StringComparison.Ordinal);
    }

    [RedisFact]
    public async Task Only_a_node_with_the_right_certificate_and_version_is_let_in()
    {
        var (ours, theirs) = (new Authority("ours"), new Authority("theirs"));
        var (member, stranger) = (ours.Issue(site["member"]), theirs.Issue(site["stranger"]));
        await site.StartRedis();
        await site.StartWorker("right", $"--cluster-tls {member}").Says("Joined");
        var wrong = site.StartWorker("wrong", $"--cluster-tls {stranger}");

        Assert.Equal(1, Site.WorkersOf(await site.Agrees(Run, $"--cluster-tls {ours.Issue(site["host"])}")));
        Assert.Contains("'CN=member' was rejected, because the authority in ca.crt did not sign it", (await wrong.Ends(1)).Error,
            StringComparison.Ordinal);
        Assert.Contains("'CN=member' was rejected", await Refusal(Settings(stranger)), StringComparison.Ordinal);
        Assert.Contains("does not accept this host's certificate",
            await Refusal(Settings(theirs.Issue(site["trusting"], 1, ours))), StringComparison.Ordinal);
        Assert.Contains("wants a certificate", await Refusal(Settings()), StringComparison.Ordinal);
        Assert.Contains($"incompatible version, {ClusterChoice.Build}, and this host runs 9.9.9",
            await Refusal(Settings(member) with { Build = "9.9.9" }), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_run_loads_no_cluster_and_no_plugin_that_it_does_not_need_and_no_workers_are_listed()
    {
        await File.WriteAllTextAsync(site["long.pos"],
            "stock X = 5\nflow come: -> X @ 5 by ssa\nflow go: X -> @ X by ssa\ntime 0 to 1e12\n");
        var run = site.Poisson("run long.pos -n 1 --checkpoint saved");
        await Eventually.True("the run is under way", () => Task.FromResult(File.Exists(site["saved"])), () => run.Error);
        var loaded = await File.ReadAllTextAsync($"/proc/{run.Id}/maps");
        run.Kill();

        Assert.Contains("PoissonPlatform.Kernel.dll", loaded, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"/(Orleans\.[\w.]*|StackExchange\.Redis|PoissonPlatform\.Cluster)\.dll", loaded);
        Assert.DoesNotMatch(@"/PoissonPlatform\.(Plugins\.(Delays|Exporters|Models)|Verification)\.dll", loaded);
        Assert.Equal("""{"cluster":null,"workers":[]}""", await (await site.Serve()).Text("/api/workers"));
    }

    public void Dispose() => site.Dispose();

    private static int FreePair()
    {
        // Below the range from which the system hands out ports, so that no other test is given one of them meanwhile.
        var taken = System.Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Select(one => one.Port).ToList();
        return Enumerable.Range(20_000 + 2 * (Environment.ProcessId % 4000), 1000)
            .First(port => !taken.Contains(port) && !taken.Contains(port + 1));
    }

    private static async Task<string> Refusal(NodeSettings settings)
    {
        using var coordinator = await Coordinator.Connect(settings, CancellationToken.None);
        var model = new Model("still") { States = [new("x", StateKind.Level, 1)], Time = new() { End = 1 } };
        var simulation = Kernel.Simulation.Prepare(model, new(), BuiltIn.Plugins);
        return Assert.Throws<ClusterException>(() => new ClusterJob(coordinator) { WaitSeconds = 0.1 }
            .Run(1, _ => new(simulation, [], [], [(0, 1)], (_, _) => { }), _ => { }, CancellationToken.None)).Message;
    }

    private NodeSettings Settings(string? tls = null) => new ClusterChoice(site.Cluster, tls).Settings() with { Warn = _ => { } };
}
