namespace PoissonPlatform.Kernel.Expressions;

/// <summary>Records a computation again with some wires replaced, on its own tape or on another.</summary>
/// <param name="replacements">Wires of the target, by the wires that they stand for.</param>
/// <param name="target">The other tape. Loads that are not replaced are copied.</param>
internal sealed class Substitution(IReadOnlyDictionary<Wire, Wire> replacements, Tape? target = null)
{
    private readonly Dictionary<Wire, Wire> copies = [];

    public Wire Of(Wire value)
    {
        foreach (var wire in Wire.InOrder([value], wire => replacements.ContainsKey(wire) || copies.ContainsKey(wire)))
            copies[wire] = Copy(wire, target ?? wire.Tape, [.. wire.Operands.Select(Known)]);
        return Known(value);
    }

    private static Wire Copy(Wire wire, Tape tape, Wire[] x) =>
        tape == wire.Tape && x.SequenceEqual(wire.Operands) ? wire : wire.Node.Op switch
        {
            Op.Constant => tape.Constant(wire.Constant!.Value),
            Op.Load => tape.Load(wire.Tape.Cells[wire.Node.A]),
            Op.Invoke => tape.Repeat(wire.Call!, x),
            var op => tape.Convert(op, x[0], x[Math.Min(1, x.Length - 1)], x[^1], wire.Node.Function),
        };

    private Wire Known(Wire wire) => replacements.TryGetValue(wire, out var replacement) ? replacement : copies[wire];
}
