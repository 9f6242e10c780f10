using System.CommandLine;
using PoissonPlatform.Host.Clustering;
using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Terminal;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Studies;

/// <summary>Any study as a verb.</summary>
internal sealed class StudyVerb : OneShotVerb
{
    private readonly IStudy study;
    private readonly StudyFlags flags;
    private readonly ModelArgument source = new();
    private readonly RunOptions settings = new();
    private readonly ClusterOptions clustering = new();
    private readonly Option<string[]> files = new("--out")
    {
        HelpName = "FILE",
        Description = "Write the plot (.svg), the result (.json) or the words and tables (.md). Repeatable.",
    };

    public StudyVerb(IStudy study) : base(study.Name, study.Description)
    {
        (this.study, flags) = (study, new(study.Options));
        var taken = settings.All.Where(option =>
            study.Settings.Any(key => option.Aliases.Append(option.Name).Contains("--" + key)));
        Takes([.. study.TakesModel ? [source] : Array.Empty<Symbol>(), .. flags.All, .. taken, files, .. clustering.All]);
    }

    public override IEnumerable<string> Examples => study.Examples;

    protected override int Execute(Invocation invocation)
    {
        var words = new OptionWords(
            flags.Read(invocation.Parsed),
            name => ModelSource.Resolve(name, invocation.Lease, source.FilesRead),
            path => ModelSource.OpenFile(path, path, source.FilesRead));
        var given = settings.Read(invocation.Parsed);
        var work = study.Bind(study.TakesModel ? source.Read(invocation) : null, given, words);
        using var cluster = clustering.Join(invocation);
        return Deliver(invocation, study.Name, context => cluster?.Run(work, invocation.Lease, context) ?? work(context),
            invocation.Parsed.GetValue(files) ?? [], source.FilesRead);
    }

    /// <summary>Does a study's work, writes its files and prints its report.</summary>
    public static int Deliver(
        Invocation invocation, string name, Func<StudyContext, Report> work, IEnumerable<string> paths, IEnumerable<string> read)
    {
        using var destinations = new ReportFiles(paths, read, invocation.Lease, invocation.Stopping);
        Report report;
        using (var bar = new ProgressBar(name))
            report = work(new StudyContext(invocation.Lease.Plugins) { Cancellation = invocation.Stopping, Progress = bar });

        destinations.Write(report);
        if (invocation.Json) ReportView.WriteJson(report, Console.OpenStandardOutput());
        else ReportView.Print(report);
        foreach (var warning in report.Warnings) Messages.Warning(warning);
        return ExitCode.Done;
    }
}
