using PoissonPlatform.Plugins.Importers.StockAndFlow;
using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>Joins stocks to their flows, and reads how each behaves: non-negative, or as a conveyor.</summary>
internal sealed class Plumbing(XmileFile file, Tag root)
{
    private readonly Dictionary<Pipe, (Variable Variable, int Element)> declared = [];
    private readonly HashSet<Pipe> driven = [];

    public List<Conveyor> Conveyors { get; } = [];

    private Sketch Sketch => file.Sketch;

    public void AddStock(Variable stock, int element, Expr start) =>
        Sketch.Stocks[stock.Names[element]] = new Reservoir(stock.Names[element], start, stock.Tag.Place)
        {
            IsNonNegative = stock.Part(element, "conveyor") is null && IsNonNegative(stock, element),
        };

    public void AddFlow(Variable flow, int element)
    {
        var pipe = new Pipe(flow.Names[element], flow.Tag.Place) { IsOneWay = IsNonNegative(flow, element) };
        (Sketch.Flows[pipe.Name], declared[pipe]) = (pipe, (flow, element));
    }

    public void Join(Variable variable)
    {
        for (var element = 0; element < variable.Count; element++)
        {
            var (stock, equation) = (Sketch.Stocks[variable.Names[element]], file.EquationOf(variable, element));
            IEnumerable<Pipe> Listed(string side) => variable.Tag.All(side).Concat(variable.Own(element)?.All(side) ?? [])
                .Where(tag => tag.Text != "").Select(tag => PipeOf(tag, equation));
            foreach (var flow in Listed("inflow")) stock.Receive(flow);
            foreach (var flow in Listed("outflow")) stock.Supply(flow);
            if (variable.Part(element, "conveyor") is { } conveyor) AddConveyor(conveyor, stock, equation);
        }
    }

    /// <summary>Only a conveyor's outflows can do without an equation, and only they can leak.</summary>
    public void Check()
    {
        foreach (var (flow, (variable, element)) in declared.Where(pair => !driven.Contains(pair.Key)))
        {
            if (variable.Part(element, "leak") is { } leak)
                throw leak.Mistake($"'{flow.Name}' is a leak, but leaves no conveyor.");
            if (Sketch.Formula(flow.Name) is null) throw variable.Tag.Mistake($"'{flow.Name}' has no equation.");
        }
    }

    // The nearest statement wins: the variable's, its model's, then the file's; for its own kind before all kinds.
    private bool IsNonNegative(Variable variable, int element)
    {
        var behaviours = variable.Module.Definition.All("behavior").Concat(root.All("behavior"));
        var tag = variable.Part(element, "non_negative")
            ?? behaviours.SelectMany(each => each.All(variable.Tag.Name).Append(each))
            .Select(each => each.Child("non_negative")).FirstOrDefault(found => found is not null);
        return tag?.Text.ToLowerInvariant() switch
        {
            null or "false" => false,
            "" or "true" => true,
            _ => throw tag.Mistake($"<non_negative> must be empty, true or false, not '{tag.Text}'."),
        };
    }

    // Converted files list an auxiliary or a whole formula here, and some leave the quotes off a name.
    private Pipe PipeOf(Tag tag, Equation equation)
    {
        var value = equation.Module.Find(tag.Text) is not null ? equation.Lower(new(Infix.Form.Name, tag.Text))
            : equation.Read(tag) ?? 0;
        if (value is Reference flow && Sketch.Flows.TryGetValue(flow.Name, out var known)) return known;
        var name = Sketch.Define(Sketch.Part(equation.Owner, tag.Name), value, tag.Place).Name;
        return Sketch.Flows[name] = new Pipe(name, tag.Place);
    }

    private void AddConveyor(Tag tag, Reservoir belt, Equation equation)
    {
        if (belt.Outflows.Find(flow => !declared.ContainsKey(flow) || !driven.Add(flow)) is { } odd)
            throw tag.Mistake($"'{odd.Name}' must be a flow that leaves only the conveyor '{belt.Name}'.");
        var exit = belt.Outflows.Find(flow => declared[flow].Variable.Part(declared[flow].Element, "leak") is null);
        if (exit is null)
        {
            exit = new Pipe(Sketch.Names.Like(Sketch.Part(belt.Name, "exit")), tag.Place);
            belt.Supply(Sketch.Flows[exit.Name] = exit);
        }

        Expr? Limit(string name) =>
            equation.Read(tag.Child(name)) is { } limit and not Number { Value: double.PositiveInfinity } ? limit : null;
        var transit = equation.Read(tag.Child("len")) ?? throw tag.Mistake($"The conveyor '{belt.Name}' needs a <len>.");
        var conveyor = new Conveyor(Sketch, belt, exit, transit)
        {
            IsExponential = tag.Flag("exponential_leak") == true,
            Capacity = Limit("capacity"),
            InflowLimit = Limit("in_limit"),
        };
        conveyor.Leaks.AddRange(belt.Outflows.Where(flow => flow != exit).Select(LeakOf));
        foreach (var flow in belt.Inflows) flow.IsOneWay = true;
        foreach (var flow in belt.Outflows) Sketch.Equations.Remove(flow.Name);
        Conveyors.Add(conveyor);
    }

    // The fraction stands in <leak>, or as Stella writes it, in the flow's equation.
    private Leak LeakOf(Pipe flow)
    {
        var (variable, element) = declared[flow];
        var (equation, tag) = (file.EquationOf(variable, element), variable.Part(element, "leak"));
        var fraction = equation.Read(tag) ?? Sketch.Formula(flow.Name)
            ?? throw variable.Tag.Mistake($"The leak '{flow.Name}' has no fraction.");
        double Edge(string name, double usual) => variable.Tag.Number(name) ?? tag?.Number(name) ?? usual;
        var (from, to) = (Edge("leak_start", 0), Edge("leak_end", 1));
        return from >= 0 && from <= to && to <= 1
            ? new Leak(flow, Sketch.Define(Sketch.Part(flow.Name, "fraction"), fraction, flow.Place), from, to)
            : throw variable.Tag.Mistake($"The zone of the leak '{flow.Name}' must run upwards between 0 and 1.");
    }
}
