using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using PoissonPlatform.Soak;

const int Jobs = 5000, Clients = 32, Replications = 100, Drops = 10;
const string Model = """
    stock S = 100
    stock I = 1
    flow infection: S -> I @ 0.003 * S * I
    flow recovery: I -> @ I / 4
    time 0 to 100 step 0.1
    stop when I == 0
    """;

if (args is not [var program])
{
    Console.Error.WriteLine("Usage: dotnet run --project benchmarks/Soak -- PATH/TO/poisson");
    return 2;
}

using var host = new SoakedHost(Path.GetFullPath(program));
using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
ConcurrentBag<double> jobs = [], health = [], drops = [];
ConcurrentQueue<long> memory = [];
var taken = 0;

var (clock, idle) = (Stopwatch.StartNew(), host.ProcessorTime);
var load = Task.WhenAll(Enumerable.Range(0, Clients).Select(_ => Task.Run(Submit)));
await Task.WhenAll(load, Task.Run(WatchHealth));
Console.WriteLine(
    $"{jobs.Count} jobs of {Replications} replications from {Clients} clients, on {Environment.ProcessorCount} cores");
Console.WriteLine($"Throughput: {jobs.Count / clock.Elapsed.TotalSeconds:0} jobs a second");
Console.WriteLine($"The host's processor time: {(host.ProcessorTime - idle).TotalMilliseconds / jobs.Count:0.0} ms a job");
Console.WriteLine($"Memory after each {Jobs / 5} jobs: {string.Join(", ", memory)} MB; peak {host.PeakMegabytes} MB");
Report("From request to result", jobs);
Report("/healthz", health);
await Drop();
Report("From a dropped model to its listing", drops);
return 0;

async Task Submit()
{
    using var http = host.Client();
    while (Interlocked.Increment(ref taken) is <= Jobs and var seed)
    {
        await Time(jobs, async () =>
        {
            using var accepted = await http.PostAsJsonAsync(
                "/api/runs", new { source = Model, replications = Replications, seed }, patience.Token);
            var job = await http.GetFromJsonAsync<JsonElement>(
                $"{accepted.EnsureSuccessStatusCode().Headers.Location}?wait=100", patience.Token);
            if (!job.TryGetProperty("result", out var result) || result.GetProperty("seed").GetInt32() != seed)
                throw new InvalidOperationException($"A job did not complete: {job}");
        });
        if (seed % (Jobs / 5) == 0) memory.Enqueue(host.Megabytes);
    }
}

async Task WatchHealth()
{
    using var http = host.Client();
    while (!load.IsCompleted) await Task.WhenAll(Time(health, () => http.GetStringAsync("/healthz")), Task.Delay(50));
}

async Task Drop()
{
    using var http = host.Client();
    foreach (var name in Enumerable.Range(0, Drops).Select(number => $"dropped{number}"))
    {
        await File.WriteAllTextAsync(Path.Combine(host.Plugins, name + ".pos"), Model);
        await Time(drops, async () =>
        {
            while (!(await http.GetStringAsync("/api/models")).Contains(name, StringComparison.Ordinal))
                await Task.Delay(10, patience.Token);
        });
    }
}

static async Task Time(ConcurrentBag<double> times, Func<Task> work)
{
    var began = Stopwatch.GetTimestamp();
    await work();
    times.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
}

static void Report(string what, IEnumerable<double> times)
{
    var sorted = times.Order().ToList();
    double At(double level) => sorted[(int)Math.Ceiling(level * sorted.Count) - 1];
    Console.WriteLine($"{what}: median {At(0.5):0.0} ms, 99th percentile {At(0.99):0.0} ms, longest {At(1):0.0} ms");
}
