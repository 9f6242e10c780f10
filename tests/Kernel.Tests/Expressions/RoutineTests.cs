using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Tests.Expressions;

public class RoutineTests
{
    [Fact]
    public void Routines_of_one_shape_count_their_runs_together_and_keep_their_own_constants()
    {
        // No other test has a cell at this address, so the shape is new.
        var (values, cell) = (new double[7778], new Address(7777));
        values[cell.Offset] = 2;
        for (var lane = 2; lane < 256; lane++)
        {
            var tape = new Tape();
            var product = tape.Load(cell) * lane;
            var shape = CodeCache.For(new Listing(tape, [(product, default)]), InstructionSet.Scalar);
            if (lane is 2 or 255) Assert.Equal(lane == 255, shape.IsHot(0, 3000));
            var routine = new Routine(tape, [product], values);
            for (var run = 0; run < 20; run++) Assert.Equal(2 * lane, routine.Evaluate());
        }
    }

    [Fact]
    public void A_lazy_routine_is_interpreted_until_it_is_hot()
    {
        var (tape, cell) = (new Tape(), new Address(8888));
        var (listing, memory) = (new Listing(tape, [(tape.Load(cell) + 1, cell)]), new double[8889]);
        var routine = new ColumnRoutine(listing, InstructionSet.Scalar, 1, isLazy: true);
        var shape = CodeCache.For(listing, InstructionSet.Scalar);
        Assert.False(shape.IsHot(0, 1));
        for (var run = 0; run < 9000; run++) routine.Run(memory, new byte[1], 1);

        // Compiled runs are not counted.
        Assert.Equal((9000, true, false), (memory[cell.Offset], shape.IsHot(0, 8000), shape.IsHot(0, 8001)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void A_selection_keeps_every_bit(int width)
    {
        long[] bits = [0x7FF0000000000001, -1, 1, long.MinValue, 0x7FF8000000000123];
        double[] patterns = [.. bits.Select(BitConverter.Int64BitsToDouble)];
        foreach (var compile in (bool[])[true, false])
        {
            var results = Evaluation.InLanes(
                w => [(w[1] < 1).Select(w[0], w[1]), (w[1] > 1).Select(w[1], w[0]),
                    (w[1] < 1).Select(w[0], w[0].Tape.Constant(0))],
                [patterns, new double[bits.Length]], width, compile);
            Assert.All(results, result => Assert.Equal(bits, result.Select(BitConverter.DoubleToInt64Bits)));
        }
    }
}
