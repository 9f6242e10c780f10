namespace PoissonPlatform.Fixtures;

/// <summary>A plugin of every kind at once, each of which shows the version of its private dependency.</summary>
public sealed class EveryKind : Law, IModelPlugin, ISampler, IGenerator, IDistribution, IDelayRealisation, IImporter, IExporter,
    IDisposable
{
    // Tests overwrite this word in the built file, to make the plugin misbehave.
    private static readonly string Fault = "fault=none"[6..];
    private static readonly AsyncLocal<EveryKind> Ambient = new();

    public EveryKind()
    {
        if (Fault == "ctor") throw new InvalidOperationException("The constructor gave up.");
        if (Fault == "slow") Thread.Sleep(TimeSpan.FromSeconds(5));

        // Each of these would keep the plugin in memory, if the host were careless.
        Ambient.Value = this;
        AppDomain.CurrentDomain.ProcessExit += OnExit;
    }

    public string Name => "swap";

    public string Description => "Shows its version.";

    public int Contract => Fault == "next" ? IPlugin.CurrentContract + 1 : IPlugin.CurrentContract;

    public double MaxMean => 1e9;

    public ImmutableArray<string> Extensions => [".swap"];

    public string MediaType => "text/plain";

    public ImmutableArray<ExportContent> Contents => [ExportContent.Summary];

    public override int Arity => 0;

    public Model Build()
    {
        if (Fault == "make") throw new InvalidOperationException("The model gave up.");
        var model = new ModelBuilder(Name);
        model.Output("model", new Opaque("version", _ => Stamp.Version));
        model.Output("distribution", model.Param("drawn", new Draw(Name)));
        model.Flow("arrival", Notation.Outside >> model.Stock("sampler"), 1);
        model.Time(to: 1, step: 1);
        return model.Build();
    }

    public double Count(IGenerator generator, ref StreamState stream, double mean, double trials) =>
        Math.Min(trials, Stamp.Version);

    public StreamState Start(ulong seed, ulong source, long replication) => new((ulong)Stamp.Version, 0);

    public double Uniform(ref StreamState stream) => 0.5;

    public Law Bind(DistributionCall call) => this;

    public override string? Refuse(ReadOnlySpan<double> values) => null;

    public override double Cdf(ReadOnlySpan<double> values, double x) => x < Stamp.Version ? 0 : 1;

    public override double Quantile(ReadOnlySpan<double> values, double level) => Stamp.Version;

    public override double Mean(ReadOnlySpan<double> values) => Stamp.Version;

    public override double Variance(ReadOnlySpan<double> values) => 0;

    public DelayForm Realise(Sojourn sojourn) => new Compartments(Stamp.Version, []);

    public Model Read(ModelFile file) => new($"{Stamp.Version}");

    public IExport Begin(Stream output, ExportRequest request) => new Export(output);

    public void Dispose() => AppDomain.CurrentDomain.ProcessExit -= OnExit;

    private void OnExit(object? sender, EventArgs e) => Dispose();

    private sealed class Export(Stream output) : IExport
    {
        public void Add(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
        {
        }

        public void Finish(RunResult result)
        {
            output.WriteByte((byte)Stamp.Version);
            if (Fault == "disk") throw new IOException("No space left on device");
        }

        public void Dispose()
        {
        }
    }
}
