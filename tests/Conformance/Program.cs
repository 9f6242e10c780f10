using PoissonPlatform;
using PoissonPlatform.Conformance;
using PoissonPlatform.Conformance.Sbml;
using PoissonPlatform.Conformance.SystemDynamics;

Suite[] suites =
[
    new Semantic(),
    new Semantic(through: "pos"),
    new Semantic(through: "sbml"),
    new ExactDsmts("l3v2"),
    new ExactDsmts("l2v4"),
    new SlicedDsmts(),
    new Distrib(),
    new RealModels(),
    new XmileModels(),
    new XmileModels(through: "pos"),
    new StochSdModels(),
];

var words = args.ToList();
var listsAll = words.Remove("--all");
var data = Checkout.SharedData;
if (words is ["--data", var folder, .. var rest]) (data, words) = (folder, rest);
if (words.Exists(word => word.StartsWith('-')))
{
    Console.Error.WriteLine(
        "Usage: [--data FOLDER] [--all] [FILTER]...   A filter is part of SUITE/CASE, such as dsmts or semantic/009.");
    return 2;
}

if (!Directory.Exists(data))
{
    Console.WriteLine($"Skipped: the public suites are not at {data}.");
    return args.Contains("--data") ? 2 : 0;
}

return new Runner(data, words, listsAll).Run(suites) ? 0 : 1;
