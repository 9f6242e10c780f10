using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Jobs;

/// <summary>One kind of work that the host accepts. Each that is registered as a service gets <c>POST /api/ROUTE</c>.</summary>
/// <param name="name">What a job of this kind is called, in the store too.</param>
/// <param name="route">The last part of its route.</param>
/// <param name="description">A sentence for the API's description.</param>
internal abstract class JobKind(string name, string route, string description)
{
    public string Name => name;

    public string Route => route;

    public string Description => description;

    /// <summary>The record that a request's JSON is read into, and stored as.</summary>
    public abstract Type RequestType { get; }

    /// <summary>Checks a request, and gives it with nothing left to chance, and its model's name.</summary>
    /// <exception cref="RequestException">A field is wrong.</exception>
    /// <exception cref="ModelException">The model is wrong.</exception>
    public abstract (object Request, string Model) Accept(object request, PluginLease lease);

    /// <summary>Does the work, and gives its result in an <see cref="Envelope"/>.</summary>
    public abstract byte[] Run(object request, PluginLease lease, IJobContext context);

    /// <summary>How to write a result in a format. With no format, it is the JSON object that its verb prints.</summary>
    /// <param name="result">What <see cref="Run"/> gave.</param>
    /// <param name="format">An exporter's name, or one of its endings.</param>
    /// <param name="content">The part of the result, if one was named.</param>
    /// <param name="lease">The plugins in service now.</param>
    public abstract Download Export(byte[] result, string? format, string? content, PluginLease lease);
}

/// <summary>A result on its way out.</summary>
/// <param name="MediaType">Its media type.</param>
/// <param name="Ending">The ending of its file, with the dot.</param>
internal abstract record Download(string MediaType, string Ending)
{
    /// <summary>One that is written from the stored result.</summary>
    public sealed record Stored(string MediaType, string Ending, Action<Stream> Write) : Download(MediaType, Ending);

    /// <summary>One for which the work is done again, from the job's request and with the job's own plugins.</summary>
    public sealed record Replayed(string MediaType, string Ending, Action<Stream, object, PluginLease, IJobContext> Write)
        : Download(MediaType, Ending);
}
