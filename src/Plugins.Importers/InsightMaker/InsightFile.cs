using PoissonPlatform.Plugins.Importers.Infix;
using PoissonPlatform.Plugins.Importers.StockAndFlow;
using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.InsightMaker;

/// <summary>Turns the primitives of an Insight Maker or StochSD file into a sketch.</summary>
internal sealed class InsightFile
{
    private readonly Drawing drawing;
    private readonly List<Conveyor> conveyors = [];

    public InsightFile(Tag root, bool isStochSd)
    {
        var setting = root.Child("Setting") ?? throw root.Mistake("The file has no <Setting>.");
        Sketch = Timing(setting);
        Units = new Units(setting["TimeUnits"] ?? "", setting["Units"] ?? "", areLabels: isStochSd);
        Builtins = new InsightBuiltins(Sketch, Units, isStochSd);
        drawing = new Drawing(root, Sketch.Names);
        Macros = new Script(this, null, setting.PlaceOf("Macros")) { IsFixed = true };
        Macros = Macros.Declare(setting["Macros"] ?? "");
    }

    public Sketch Sketch { get; }

    public Units Units { get; }

    public Builtins Builtins { get; }

    public Script Macros { get; }

    public Model Assemble(string name)
    {
        var kinds = drawing.Primitives.ToLookup(each => each.Tag.Name);
        foreach (var stock in kinds["Stock"].Where(each => each.Tag["StockMode"] == "Conveyor"))
            stock.InTransit = Sketch.Names.Like($"{stock.Name}_in_transit");
        foreach (var variable in kinds["Variable"].Concat(kinds["Parameter"])) AddVariable(variable);
        foreach (var converter in kinds["Converter"]) AddConverter(converter);
        foreach (var stock in kinds["Stock"]) AddStock(stock);
        foreach (var flow in kinds["Flow"]) AddFlow(flow);
        foreach (var each in drawing.Primitives)
        {
            Units.Check(each.Tag["Units"] ?? "", each.Name, each.Tag.PlaceOf("Units"));
            Watch(each);
        }

        return ModelAssembly.Of(Sketch, name, conveyors, namesReadLimited: false);
    }

    /// <summary>What <c>[name]</c> stands for. Double brackets add what is still on its way through a conveyor.</summary>
    public Expr Read(string bracketed, Primitive? reader, Func<string, ModelException> mistake)
    {
        var primitive = drawing.Named(bracketed.Trim('[', ']').Trim(), reader, mistake);
        var value = new Reference(primitive.Name);
        return bracketed[1] == '[' && primitive.InTransit is { } more ? value + new Reference(more) : value;
    }

    private static Sketch Timing(Tag setting)
    {
        double Number(string name) => Tag.ParseNumber(setting.Required(name), setting.PlaceOf(name));
        var (start, length, step) = (Number("TimeStart"), Number("TimeLength"), Number("TimeStep"));
        if (!(double.IsFinite(start + length + step) && length >= 0 && step > 0))
            throw setting.Mistake("<Setting> needs finite times, a length that is not negative, and a step above 0.");
        return new Sketch(start, start + length, step, setting["SolutionAlgorithm"] switch
        {
            null or "RK1" => Integrator.Euler,
            "RK4" => Integrator.Rk4,
            var other => throw setting.Mistake($"The algorithm '{other}' is not supported. RK1 and RK4 are."),
        });
    }

    private Expr Evaluate(Primitive primitive, string attribute, bool isFixed = false)
    {
        var place = primitive.Tag.PlaceOf(attribute);
        var text = primitive.Tag[attribute] ?? throw primitive.Tag.Mistake($"'{primitive.Label}' has no '{attribute}'.");
        return Sketch.Budget.Use((Macros with { Owner = primitive, Place = place, IsFixed = isFixed }).Run(text), place);
    }

    private void AddVariable(Primitive variable)
    {
        var isConstant = variable.Is("isConstant");
        Sketch.Set(variable.Name, Evaluate(variable, "Equation", isConstant), variable.Tag.Place);
        if (isConstant) Sketch.Fixed.Add(variable.Name);
    }

    private void AddConverter(Primitive converter)
    {
        var (tag, place) = (converter.Tag, converter.Tag.PlaceOf("Data"));
        Expr input = tag["Source"] == "Time" ? new Now()
            : new Reference(drawing.Find(tag["Source"])?.Name
                ?? throw tag.Mistake($"The converter '{converter.Label}' has no input."));
        var points = tag.Required("Data").Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split(',') is [var x, var y]
                ? (Tag.ParseNumber(x, place), Tag.ParseNumber(y, place))
                : throw new ModelException($"'{pair}' is not a point. Write 'x,y; x,y'.", place));
        var steps = (tag["Interpolation"] ?? "Linear").ToLowerInvariant() switch
        {
            "linear" => false,
            "none" or "discrete" => true,
            var other => throw tag.Mistake($"The interpolation '{other}' is not supported. Linear and None are."),
        };
        var table = Sketch.Tabulate(Sketch.Names.Like($"{converter.Name}_table"), points, steps, place);
        Sketch.Set(converter.Name, new Lookup(table.Name, input), tag.Place);
    }

    private void AddStock(Primitive stock)
    {
        var (start, place) = (Evaluate(stock, "InitialValue", isFixed: true), stock.Tag.Place);
        if (stock.Is("NonNegative") && start is not Number { Value: >= 0 }) start = Builtins.Max(0, start);
        var delay = stock.InTransit is null ? 0 : Evaluate(stock, "Delay", isFixed: true);
        var length = Sketch.Constant(delay) ?? throw stock.Tag.Mistake($"The conveyor '{stock.Label}' needs a constant delay.");
        var isBelt = length > Sketch.Step;
        if (isBelt) start = Sketch.Shared(start, stock.Name, place, isFixed: true);

        // The last step of a conveyor's delay is spent in the stock itself, where its outflows can reach it.
        var ready = isBelt ? start * new TimeStep() / delay : start;
        var reservoir = Sketch.Stocks[stock.Name] =
            new Reservoir(stock.Name, ready, place) { IsNonNegative = stock.Is("NonNegative") };
        if (stock.InTransit is not { } name) return;
        if (!isBelt)
        {
            Sketch.Set(name, 0, place);
            return;
        }

        var belt = Sketch.Stocks[name] = new Reservoir(name, start - ready, place);
        var exit = new Pipe(Sketch.Names.Like($"{stock.Name}_arrivals"), place);
        belt.Supply(Sketch.Flows[exit.Name] = exit);
        reservoir.Receive(exit);
        conveyors.Add(new Conveyor(Sketch, belt, exit, delay - new TimeStep()));
    }

    private void AddFlow(Primitive flow)
    {
        Sketch.Set(flow.Name, Evaluate(flow, "FlowRate"), flow.Tag.Place);
        var pipe = Sketch.Flows[flow.Name] = new Pipe(flow.Name, flow.Tag.Place) { IsOneWay = flow.Is("OnlyPositive") };
        if (drawing.End(flow, "source") is { } source) Sketch.Stocks[source.Name].Supply(pipe);
        if (drawing.End(flow, "target") is { } target)
            (Sketch.Stocks.GetValueOrDefault(target.InTransit ?? "") ?? Sketch.Stocks[target.Name]).Receive(pipe);
    }

    // The tools end a run with an error at a broken constraint. One of many replications should not end the rest.
    private void Watch(Primitive primitive)
    {
        foreach (var (side, beyond) in new[] { ("Min", Function.Less), ("Max", Function.Greater) })
        {
            if (!primitive.Is(side + "ConstraintUsed") || primitive.Tag.Number(side + "Constraint") is not { } bound) continue;
            var name = Sketch.Names.Like($"{primitive.Name}_{side.ToLowerInvariant()}_broken");
            Sketch.Outputs.Add(new Output(name, new Call(Function.Peak, new Call(beyond, new Reference(primitive.Name), bound))));
            Sketch.Warnings.Add(
                $"A constraint on '{primitive.Name}' does not end the run. The output '{name}' is 1 if it was broken.");
        }
    }
}
