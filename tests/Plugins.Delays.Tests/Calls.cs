using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;

namespace PoissonPlatform.Plugins.Delays.Tests;

/// <summary>Binds calls such as <c>gamma(shape: 2, scale: 3)</c>, as the kernel does.</summary>
internal static partial class Calls
{
    public static PluginSet Plugins { get; } =
        PluginSet.From(typeof(Fixed).Assembly, Assembly.Load("PoissonPlatform.Plugins.Samplers"));

    public static IGenerator Generator { get; } = Plugins.Require<IGenerator>(new RunSettings().Generator, "generator");

    public static ISampler Sampler { get; } = Plugins.Require<ISampler>(new RunSettings().Sampler, "sampler");

    public static (Law Law, double[] Values) Bind(string text) =>
        Read(new Queue<string>(Token().Matches(text).Select(m => m.Value)));

    public static double[] Sample(string text, int count)
    {
        var (law, values) = Bind(text);
        var state = Generator.Start(1, 2, 3);
        var draws = new double[count];
        law.Fill(values, new RandomStream(Generator, Sampler, ref state), draws);
        return draws;
    }

    private static (Law Law, double[] Values) Read(Queue<string> tokens)
    {
        var name = tokens.Dequeue().TrimEnd('(');
        var arguments = ImmutableArray.CreateBuilder<DistributionArgument>();
        var values = new List<double>();
        while (tokens.Peek() != ")")
        {
            var label = tokens.Peek().EndsWith(':') ? tokens.Dequeue().TrimEnd(':') : null;
            var (law, own) = tokens.Peek()
                .EndsWith('(') ? Read(tokens) : (null, [double.Parse(tokens.Dequeue(), CultureInfo.InvariantCulture)]);
            arguments.Add(new(label, law));
            values.AddRange(own);
        }

        tokens.Dequeue();
        var call = new DistributionCall(arguments.ToImmutable())
        {
            Data = name == "empirical"
            ? [new(7), new(1, 2), new(3, 0), new(2, 5)] : []
        };
        return (Plugins.Require<IDistribution>(name, "distribution").Bind(call), [.. values]);
    }

    [GeneratedRegex(@"[\w.+-]+[(:]?|\)")]
    private static partial Regex Token();
}
