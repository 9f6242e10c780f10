using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Kernel.Tests.Expressions;

/// <summary>Runs a computation over columns of inputs.</summary>
internal static class Evaluation
{
    /// <summary>Records a formula of the levels x and y.</summary>
    public static Wire Formula(string text, Wire x, Wire y, params Table[] tables)
    {
        var declared = string.Concat(tables.Select(table => $"table {table.Name} = (0, 0), (1, 1)\n"));
        var model = PosImporter.Parse($"level x = 0\nlevel y = 0\n{declared}output value = {text}") with { Tables = [.. tables] };
        var compiler = new ExprCompiler(x.Tape, new Scope(model, true));
        compiler.Bind("x", x);
        compiler.Bind("y", y);
        return compiler.Compile(model.Outputs[0].Value);
    }

    /// <summary>One column for each result.</summary>
    public static double[][] InLanes(Func<Wire[], Wire[]> record, double[][] inputs, int width = 4, bool compile = false)
    {
        var (tape, count) = (new Tape(), inputs[0].Length);
        var vectors = ColumnRoutine.InGroups((count + width - 1) / width);
        Address Column(int i) => new(i * vectors * width, width);
        var results = record([.. inputs.Select((_, i) => tape.Load(Column(i)))]);
        var memory = new double[Column(inputs.Length + results.Length).Offset];
        foreach (var (i, input) in inputs.Index()) input.CopyTo(memory, Column(i).Offset);
        var listing = new Listing(tape, [.. results.Select((result, i) => (result, Column(inputs.Length + i)))]);
        new ColumnRoutine(listing, InstructionSet.OfWidth(width), vectors, compile, isChain: true)
            .Run(memory, new byte[vectors], vectors);
        return [.. results.Select((_, i) => memory.AsSpan(Column(inputs.Length + i).Offset, count).ToArray())];
    }

    /// <summary>The values, which must be the same folded, in a routine, and compiled and interpreted at each width.</summary>
    public static double[] EveryWay(Func<Wire, Wire, Wire> record, double[] x, double[] y)
    {
        var (tape, values) = (new Tape(), new double[2]);
        double[] folded = [.. x.Zip(y, (a, b) => record(tape.Constant(a), tape.Constant(b)).Constant!.Value)];
        void Check(double[] other, string way)
        {
            for (var i = 0; i < x.Length; i++)
            {
                if (folded[i].Equals(other[i])) continue;
                Assert.Fail($"{way} gives {other[i]:R} and not {folded[i]:R} at {x[i]:R}, {y[i]:R}");
            }
        }

        var routine = new Routine(tape, [record(tape.Load(new Address(0)), tape.Load(new Address(1)))], values);
        for (var runs = 0; runs < 3000 + x.Length; runs += x.Length)
            Check([.. x.Zip(y, (a, b) => ((values[0], values[1]) = (a, b)) is var _ ? routine.Evaluate() : 0)], "A routine");
        foreach (var width in (int[])[1, 2, 4, 8])
        {
            Check(InLanes(wires => [record(wires[0], wires[1])], [x, y], width, true)[0], $"Code of width {width}");
            Check(InLanes(wires => [record(wires[0], wires[1])], [x, y], width, false)[0], $"The interpreter at width {width}");
        }

        return folded;
    }
}
