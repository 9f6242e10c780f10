using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Tests.Expressions;

/// <summary>However a listing is ordered, cut up and set aside, it must give what its nodes mean one by one.</summary>
public class ScheduleTests
{
    private const int Cells = 12, Vectors = 8;

    [Theory]
    [InlineData(1, 60, false)]
    [InlineData(2, 90, true)]
    [InlineData(4, 40, true)]
    [InlineData(4, 150, true)]
    [InlineData(8, 150, true)]
    [InlineData(1, 2500, false)]
    [InlineData(4, 2500, true)]
    public void Random_listings_that_overwrite_their_own_cells_run_as_defined(int width, int length, bool isChain)
    {
        for (var seed = 0; seed < (length > 1000 ? 1 : 6); seed++)
        {
            var random = new Random(seed);
            var listing = AnyListing(random, width, length);
            var routine = new ColumnRoutine(listing, InstructionSet.OfWidth(width), Vectors, isChain: isChain);
            double[] start = [.. Enumerable.Range(0, Cells * width * Vectors).Select(_ => random.Next(-8, 9) / 4.0)];
            var (expected, flagged) = Defined(listing, start, width);

            // A long listing is interpreted at first, and compiled later.
            for (var run = 0; run < (length > 1000 ? 1010 : 1); run++)
            {
                var (memory, flags) = (start.ToArray(), new byte[Vectors]);
                routine.Run(memory, flags, Vectors);
                Assert.True(expected.AsSpan().SequenceEqual(memory) && flagged.AsSpan().SequenceEqual(flags), $"Run {run}");
            }
        }
    }

    private static Listing AnyListing(Random random, int width, int length)
    {
        var tape = new Tape();
        Address Cell(int i) => new(i * width, Cells * width);
        List<Wire> wires = [.. Enumerable.Range(0, Cells).Select(i => tape.Load(Cell(i)))];
        Wire Any() => wires[random.Next(2) == 0 ? random.Next(wires.Count) : wires.Count - 1 - random.Next(3)];
        while (tape.Count < length)
        {
            wires.Add(random.Next(7) switch
            {
                0 => Any() + Any(),
                1 => Any() * 0.5 - Any(),
                2 => (Any() * Any()).Min(tape.Constant(3)).Max(tape.Constant(-3)),
                3 => (Any() < Any()).Select(Any(), Any()),
                4 => Any() <= Any(),
                5 => (Any() & !Any()).Select(Any(), Any()),
                _ => Any() / (Any().Apply(Op.Abs) + 1),
            });
        }

        return new Listing(tape, [.. Enumerable.Range(0, Cells).Select(i => (Any(), Cell(i)))], (!(Any() < Any() + 0.1), 0));
    }

    private static (double[] Memory, byte[] Flags) Defined(Listing listing, double[] start, int width)
    {
        var (memory, flags, values) = (start.ToArray(), new byte[Vectors], new double[listing.Nodes.Length]);
        for (var lane = 0; lane < Vectors * width; lane++)
        {
            int At(Address cell) => cell.Offset + lane / width * cell.Stride + lane % width;
            foreach (var (id, node) in listing.Nodes.Index())
            {
                values[id] = node.Op == Op.Constant ? listing.Constants[node.A]
                    : node.Op == Op.Load ? start[At(listing.Cells[node.A])]
                    : Node.Apply(node.Op, values[node.A], values[node.B], values[node.C]);
            }

            foreach (var (node, cell) in listing.Stores) memory[At(cell)] = values[node];
            if (values[listing.Flags[0].Node] != 0 != listing.Flags[0].IsInverted)
                flags[lane / width] |= (byte)(1 << lane % width);
        }

        return (memory, flags);
    }
}
