using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace PoissonPlatform.Cluster.Tests.Rig;

/// <summary>A temporary folder and the processes started in it, all on loopback. They end with it.</summary>
internal sealed class Site : IDisposable
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "poisson");
    private readonly string root = Directory.CreateTempSubdirectory("poisson-cluster-").FullName;
    private readonly List<Node> nodes = [];

    public Site()
    {
        File.Copy(Checkout.File("examples/sir.pos"), this["sir.pos"]);

        // Workers start in a folder of their own, so a model or plugin reaches them only by the wire.
        Directory.CreateDirectory(this["elsewhere"]);
    }

    /// <summary>What follows <c>--cluster</c>.</summary>
    public string Cluster { get; set; } = "";

    public Dictionary<string, string> Variables { get; } = [];

    public string this[string name] => Path.Combine(root, name);

    /// <summary>A port of ours on which nothing listens.</summary>
    public static Socket ClosedPort(out int port)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        port = ((IPEndPoint)socket.LocalEndPoint!).Port;
        return socket;
    }

    public static int FreePort()
    {
        using (ClosedPort(out var port)) return port;
    }

    /// <summary>All of a result but its timing.</summary>
    public static string Digits(JsonNode result)
    {
        var copy = result.DeepClone().AsObject();
        copy.Remove("timing");
        return copy.ToJsonString();
    }

    public static int WorkersOf(JsonNode result) => (int)result["timing"]!["workers"]!;

    public async Task<Node> StartRedis(params string[] more)
    {
        var port = Cluster == "" ? FreePort() : new Uri(Cluster).Port;
        Cluster = $"redis://127.0.0.1:{port}";
        return await Start(
            new("redis-server", ["--bind", "127.0.0.1", "--port", $"{port}", "--save", "", .. more]) { WorkingDirectory = root })
            .Says("Ready to accept connections");
    }

    public Node StartWorker(string name, string more = "")
    {
        var start = Command($"worker --cluster {Cluster} --threads 1 --name {name} {more}", this["elsewhere"]);
        start.Environment["THROTTLE_FILE"] = this["throttle"];
        return Start(start);
    }

    public Task<Node[]> Workers(params string[] names) => Task.WhenAll(names.Select(name => StartWorker(name).Says("Joined")));

    public Node Poisson(string words) => Start(Command(words, root));

    public Task<Served> Serve(string more = "") => Served.From(
        Poisson($"serve --urls http://127.0.0.1:0 --data data --checkpoint-seconds 0.2 {more} " +
            (Cluster == "" ? "" : $"--cluster {Cluster}")));

    /// <summary>Runs a command here and on the cluster, holds them to the same digits, and gives the cluster's result.</summary>
    public async Task<JsonNode> Agrees(string words, string more = "")
    {
        var (here, there) = (Poisson($"{words} --json"), Poisson($"{words} --json --cluster {Cluster} {more}"));
        var result = await there.Json();
        Assert.Equal(Digits(await here.Json()), Digits(result));
        Assert.DoesNotContain("runs on this machine", there.Error, StringComparison.Ordinal);
        return result;
    }

    /// <summary>Drops an edition of the throttled model's plugin into a folder.</summary>
    public void DropPlugin(string folder, int edition)
    {
        var bytes = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "fixtures", "Throttled", "Throttled.dll"));
        Encoding.Unicode.GetBytes($"edition={edition}")
            .CopyTo(bytes, bytes.AsSpan().IndexOf(Encoding.Unicode.GetBytes("edition=1")));
        Directory.CreateDirectory(this[folder]);
        File.WriteAllBytes(this["arriving"], bytes);
        File.Move(this["arriving"], Path.Combine(this[folder], "Throttled.dll"), overwrite: true);
    }

    public void Dispose()
    {
        nodes.ForEach(node => node.Dispose());
        Directory.Delete(root, recursive: true);
    }

    private ProcessStartInfo Command(string words, string folder)
    {
        var start =
            new ProcessStartInfo(Program, words.Split(' ', StringSplitOptions.RemoveEmptyEntries)) { WorkingDirectory = folder };
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "OTEL" or "POISSON").ToList())
            start.Environment.Remove(name);
        foreach (var (name, value) in Variables) start.Environment[name] = value;
        start.Environment["TMPDIR"] = root;
        return start;
    }

    private Node Start(ProcessStartInfo start)
    {
        var node = new Node(start);
        lock (nodes) nodes.Add(node);
        return node;
    }
}

/// <summary>A test that starts a Redis of its own.</summary>
internal sealed class RedisFactAttribute : FactAttribute
{
    public RedisFactAttribute() => Skip = IsInstalled ? null : "redis-server is not installed.";

    public static bool IsInstalled => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, "redis-server")));
}
