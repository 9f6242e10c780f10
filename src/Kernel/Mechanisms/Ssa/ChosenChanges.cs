using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>
/// Records what the chosen flow of an SSA adds to each slot, with no branch. Each flow that the pick has reached overrides the
/// one before it. Small whole changes are packed into the bits of one word, so one selection for each flow serves many slots.
/// </summary>
internal static class ChosenChanges
{
    private const int WordBits = 51, WidestField = 8;

    /// <summary>A quiet NaN, so that copying never alters it. Its exponent's bits are all set, and any can be kept.</summary>
    private const long EmptyWord = 0x7FF8000000000000;

    /// <summary>It takes this many operations to unpack a slot, beyond those that any slot takes.</summary>
    private const int Unpacking = 2;

    /// <param name="flows">What each flow adds to which slots, in the order of their running sums.</param>
    /// <param name="reached">Whether the pick has reached a flow past the first.</param>
    /// <param name="fires">Whether any flow fires.</param>
    public static List<(int Slot, Wire Change)> Of((int Slot, double Change)[][] flows, Func<int, Wire> reached, Wire fires)
    {
        var (tape, chosen, word, used) = (fires.Tape, new List<(int, Wire)>(), new List<Field>(), 0);
        Wire Choose(double[] values, double otherwise)
        {
            var value = tape.Constant(values[0]);
            for (var f = 1; f < values.Length; f++)
            {
                if (Differs(values, f)) value = reached(f).Select(tape.Constant(values[f]), value);
            }

            return fires.Select(value, tape.Constant(otherwise));
        }

        void Close()
        {
            var words = Array.ConvertAll([.. Enumerable.Range(0, flows.Length)], f => Pack(word, field => field.Changes[f]));
            var packs = Selections(words) + Unpacking * word.Count < word.Sum(field => Selections(field.Changes));
            var code = Choose(words, Pack(word, _ => 0));
            foreach (var field in word) chosen.Add((field.Slot, packs ? field.Unpack(code) : Choose(field.Changes, 0)));
            word.Clear();
            used = 0;
        }

        foreach (var (slot, changes) in BySlot(flows))
        {
            var (least, greatest) = (Math.Min(changes.Min(), 0), Math.Max(changes.Max(), 0));
            if (greatest - least >= 1 << WidestField || !Array.TrueForAll(changes, double.IsInteger))
            {
                chosen.Add((slot, Choose(changes, 0)));
                continue;
            }

            var bits = int.Log2((int)(greatest - least)) + 1;
            if (used + bits > WordBits) Close();
            word.Add(new Field(slot, changes, least, used, bits));
            used += bits;
        }

        Close();
        return chosen;
    }

    private static Dictionary<int, double[]> BySlot((int Slot, double Change)[][] flows)
    {
        var changes = new Dictionary<int, double[]>();
        for (var f = 0; f < flows.Length; f++)
        {
            foreach (var (slot, change) in flows[f])
            {
                if (!changes.ContainsKey(slot)) changes[slot] = new double[flows.Length];
                changes[slot][f] = change;
            }
        }

        return changes;
    }

    private static bool Differs(double[] values, int f) =>
        BitConverter.DoubleToInt64Bits(values[f]) != BitConverter.DoubleToInt64Bits(values[f - 1]);

    private static int Selections(double[] values) => 1 + Enumerable.Range(1, values.Length - 1).Count(f => Differs(values, f));

    private static double Pack(List<Field> word, Func<Field, double> change) =>
        BitConverter.Int64BitsToDouble(EmptyWord + word.Sum(field => (long)(change(field) - field.Least) << field.Place));

    /// <summary>Some bits of a word, which hold a slot's change less its least change.</summary>
    private sealed record Field(int Slot, double[] Changes, double Least, int Place, int Bits)
    {
        /// <summary>Under the exponent of this power of two, the field's lowest bit is worth 1.</summary>
        private double Power => 1L << 52 - Place;

        public Wire Unpack(Wire word)
        {
            var kept = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(Power) | (1L << Bits) - 1 << Place);
            return word.Tape.Apply(Op.CommonBits, word, word.Tape.Constant(kept)) - (Power - Least);
        }
    }
}
