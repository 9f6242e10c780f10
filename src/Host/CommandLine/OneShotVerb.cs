using System.CommandLine;
using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.CommandLine;

/// <summary>A verb that does one piece of work with the plugins and ends. It takes <c>--plugins</c> and <c>--json</c>.</summary>
internal abstract class OneShotVerb(string name, string description) : Verb(name, description)
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly PluginsOption plugins = new();
    private readonly Option<bool> json =
        new("--json") { Description = "Print one JSON object, and nothing else, on standard output." };

    /// <summary>Adds the verb's own arguments and options, and after them those that every such verb has.</summary>
    protected void Takes(params IEnumerable<Symbol> symbols)
    {
        foreach (var symbol in symbols.Append(plugins).Append(json))
        {
            if (symbol is Argument argument) Arguments.Add(argument);
            else Options.Add((Option)symbol);
        }
    }

    protected virtual CatalogOptions Configure(CatalogOptions catalog) => catalog;

    /// <returns>An <see cref="ExitCode"/>.</returns>
    protected abstract int Execute(Invocation invocation);

    protected sealed override int Execute(ParseResult parsed)
    {
        // Plugins load and the model is read while the host is still being built. Nothing is written until it is up.
        using var stopping = new CancellationTokenSource();
        var started = new TaskCompletionSource<IServiceProvider>();
        var invocation = new Invocation(parsed, new(Configure(plugins.Read(parsed))), started.Task,
            stopping.Token)
        { Json = parsed.GetValue(json) };

        // The worker only hands over its outcome. If it reported it too, work that ends just after the grace would be told twice.
        var work = new Task<int>(() => Execute(invocation));
        var worker = new Thread(() => work.RunSynchronously(), ModelSource.StackBytes) { IsBackground = true };
        worker.Start();

        using var host = StartHost();
        var signalled = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        started.SetResult(host.Services);
        WaitHandle.WaitAny([((IAsyncResult)work).AsyncWaitHandle, signalled.WaitHandle]);
        if (!work.IsCompleted) stopping.Cancel();

        // Work that does not heed the token, such as a plugin that hangs, is left behind. Its files have been discarded.
        return worker.Join(Grace) ? work.GetAwaiter().GetResult() : throw new OperationCanceledException();
    }

    // The host's console lifetime turns Ctrl-C and SIGTERM into a request to stop.
    private static IHost StartHost()
    {
        var builder =
            Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.Configure<ConsoleLifetimeOptions>(lifetime => lifetime.SuppressStatusMessages = true);
        var host = builder.Build();
        host.Start();
        return host;
    }
}
