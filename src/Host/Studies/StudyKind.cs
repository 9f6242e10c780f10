using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Clustering;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Studies;

/// <summary>Any study as a job. After a restart it begins again, and its stored seed gives the same result.</summary>
internal sealed class StudyKind(IStudy study, ClusterRunner? cluster)
    : JobKind(study.Name, $"studies/{study.Name}", study.Description)
{
    public override Type RequestType => typeof(StudyRequest);

    public override (object Request, string Model) Accept(object request, PluginLease lease)
    {
        var asked = (StudyRequest)request;
        if (study.Settings.Contains("seed")) asked = asked with { Seed = asked.Seed ?? (ulong)Random.Shared.Next() };
        return (asked, asked.Bind(study, lease).Model);
    }

    public override byte[] Run(object request, PluginLease lease, IJobContext context)
    {
        var work = ((StudyRequest)request).Bind(study, lease).Work;
        StudyContext here = new(lease.Plugins) { Cancellation = context.Cancellation, Progress = context };
        var report = cluster?.Run(work, lease, here) ?? work(here);
        ReportFormat[] formats =
            [.. ReportFormat.All(lease), new("report", "application/json", [".report.json"], PageJson.Write)];
        return Envelope.Seal(Array.ConvertAll(formats, format =>
        {
            using var bytes = new MemoryStream();
            format.Write(report, bytes);
            return new StoredReport(format.Name, format.MediaType, format.Endings.FirstOrDefault() ?? "", bytes.ToArray());
        }));
    }

    public override Download Export(byte[] result, string? format, string? content, PluginLease lease)
    {
        if (content is not null) throw RequestException.At("content", "a study's result has no parts. Choose by format.");
        var stored = Envelope.Open<StoredReport[]>(result);
        var wanted = (format ?? "json").TrimStart('.').ToLowerInvariant();
        var chosen = Array.Find(stored, one => one.Format == wanted || one.Ending == $".{wanted}")
            ?? throw RequestException.At("format", $"it must be one of {string.Join(", ", stored.Select(one => one.Format))}.");
        return new Download.Stored(chosen.MediaType, chosen.Ending, output => output.Write(chosen.Bytes));
    }
}

/// <summary>A study's report in one format. Each is written when the job ends, by the job's own plugins.</summary>
internal sealed record StoredReport(string Format, string MediaType, string Ending, byte[] Bytes);
