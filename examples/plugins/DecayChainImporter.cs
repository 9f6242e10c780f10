using System.Globalization;

namespace PoissonPlatform.Examples;

public sealed class DecayChainImporter : IImporter
{
    public string Name => "decay_chain";

    public string Description => "One nuclide a line: its name, its atoms, and its rate of decay into the next.";

    public ImmutableArray<string> Extensions => [".chain"];

    public Model Read(ModelFile file)
    {
        var model = new Model(Path.GetFileNameWithoutExtension(file.Name)) { Method = Method.Ssa };
        foreach (var (index, line) in TextFile.Lines(TextFile.Decode(file)).Index())
        {
            if (string.IsNullOrWhiteSpace(line)) continue;
            var place = new Place(file.Name, index + 1, 1, line);
            if (line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is not [var name, var start, var speed]
                || !double.TryParse(start, NumberStyles.Float, CultureInfo.InvariantCulture, out var atoms)
                || !double.TryParse(speed, NumberStyles.Float, CultureInfo.InvariantCulture, out var rate))
                throw new ModelException("Expected a name and two numbers.", place);

            var earlier = model.Flows is [.. var rest, var last] ? rest.Add(last with { Targets = [new(name, 1)] }) : [];
            model = model with
            {
                States = model.States.Add(new(name, StateKind.Stock, atoms) { Place = place }),
                Flows = earlier.Add(new($"decay_of_{name}", [new(name, 1)], [], rate * (Expr)new Reference(name))),
            };
        }

        return model;
    }
}
