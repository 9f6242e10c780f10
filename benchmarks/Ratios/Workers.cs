using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;

namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>Two single-threaded workers against two local threads, and what one range costs the host that hands it out.</summary>
internal sealed class Workers : IBenchmark
{
    private const string Title = "Two workers against two threads";

    // With the usual Bench.Seconds, the job takes 30 seconds.
    private const int JobsWorth = 15;

    public string Name => "cluster";

    public FigureTable Table => FigureTable.Extras;

    public IEnumerable<Row> Run(Bench bench)
    {
        Command.Require("`apt install redis-server`", "redis-server", "--version");
        var (model, port) = (Bench.Model("siiir"), FreePort());
        var n = bench.Calibrate(replications => bench.Poisson.Run(model, replications, null, "--threads", "2"), 200_000);
        var cluster = $"redis://127.0.0.1:{port}";
        using var redis = new Daemon("Ready to accept", "redis-server", "--bind", "127.0.0.1", "--port", $"{port}", "--save", "");
        using Daemon first = Worker(), second = Worker();
        return [Speed(bench, model, JobsWorth * n, cluster), CostOfRange(bench, model, n, cluster)];

        Daemon Worker() => new("Joined", bench.Poisson.Path, "worker", "--cluster", cluster, "--threads", "1");
    }

    private static Row Speed(Bench bench, string model, long n, string cluster)
    {
        var t = bench.Alternate(
            () => bench.Poisson.Run(model, n, "size", "--threads", "2"),
            () => bench.Poisson.Run(model, n, "size", "--cluster", cluster), rounds: 3);
        var agree = (t.First.Mean, t.First.Sd) == (t.Second.Mean, t.Second.Sd);
        return Row.AtLeast(Title, t.Ratio, 0.9, $"`siiir`: {t.Times}; the digits {(agree ? "agree" : Disagree)}");
    }

    // Ranges of two milliseconds make the host's work on them far outweigh all else that it does. The first job warms it up.
    private static Row CostOfRange(Bench bench, string model, long n, string cluster)
    {
        var data = Directory.CreateTempSubdirectory("poisson-");
        var url = $"http://127.0.0.1:{FreePort()}";
        try
        {
            using var host = new Daemon("Listening", bench.Poisson.Path,
                "serve", "--urls", url, "--data", data.FullName, "--cluster", cluster, "--cluster-range", "0.002");
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(url) };
            var job =
                JsonSerializer.Serialize(new { source = File.ReadAllText(model), replications = 2 * n, deterministic = false });
            var (before, after) = (AfterJob(), AfterJob());
            var (seconds, ranges) = (after.Seconds - before.Seconds, after.Ranges - before.Ranges);
            return new("The host's processor time for one range", $"{1000 * seconds / ranges:0.00} ms", "",
                $"`siiir`: {seconds:G3} s for {ranges} ranges; " +
                $"at one a second from each thread, a core feeds {ranges / seconds:F0} threads");

            (double Seconds, long Ranges) AfterJob()
            {
                using var body = new StringContent(job);
                var route = $"/api/runs/{Read(http.PostAsync("/api/runs", body)).GetProperty("id")}";
                JsonElement state;
                while ((state = Read(http.GetAsync(route))).GetProperty("state")
                    .GetString() is "queued" or "running") Thread.Sleep(500);
                if (state.TryGetProperty("error", out var error)) throw new InvalidOperationException(error.GetString());
                var workers = Read(http.GetAsync("/api/workers")).GetProperty("workers").EnumerateArray();
                return (host.ProcessorSeconds, workers.Sum(worker => worker.GetProperty("ranges").GetInt64()));
            }
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }

    private static JsonElement Read(Task<HttpResponseMessage> sent)
    {
        using var answer = sent.Result.EnsureSuccessStatusCode();
        return JsonElement.Parse(answer.Content.ReadAsStringAsync().Result);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>A program that runs from when it says that it is ready until it is disposed.</summary>
    private sealed class Daemon : IDisposable
    {
        private readonly Process process;

        public Daemon(string ready, string program, params string[] arguments)
        {
            var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
            start.WorkingDirectory = start.Environment["TMPDIR"] = Bench.Scratch;
            process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            while (process.StandardOutput.ReadLine() is var line && line?.Contains(ready, StringComparison.Ordinal) != true)
            {
                if (line is null) throw new InvalidOperationException(
                    $"{program} {string.Join(' ', arguments)} failed:\n{errors.Result}");
            }
        }

        public double ProcessorSeconds
        {
            get
            {
                process.Refresh();
                return process.TotalProcessorTime.TotalSeconds;
            }
        }

        public void Dispose()
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }
    }
}
