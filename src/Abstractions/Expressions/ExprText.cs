using System.Globalization;

namespace PoissonPlatform;

/// <summary>Writes expressions in the model language, with the parentheses that keep the order of evaluation.</summary>
public static class ExprText
{
    private enum Binding { Or, And, Not, Comparison, Sum, Product, Sign, Power, Atom }

    /// <summary>The text of an expression, with each declared name passed through <paramref name="spell"/>.</summary>
    public static string Write(Expr expr, Func<string, string> spell) => expr switch
    {
        Number number => Write(number.Value),
        Reference reference => spell(reference.Name),
        Now => "t",
        TimeStep => "dt",
        Call call when Signature.Of(call.Function).IsOperator => WriteOperator(call, spell),
        Call call => WriteCall(Signature.Of(call.Function).Name, call, spell),
        Draw draw => $"{draw.Distribution}({string.Join(", ", DrawArguments(draw, spell))})",
        Lookup lookup => WriteCall(spell(lookup.Table), lookup, spell),
        _ => WriteCall(((Opaque)expr).Name, expr, spell),
    };

    /// <summary>The shortest text that reads back as this number.</summary>
    public static string Write(double value) =>
        double.IsNaN(value) ? "(0 / 0)"
        : double.IsInfinity(value) ? $"({Math.Sign(value)} / 0)"
        : value.ToString("R", CultureInfo.InvariantCulture).Replace("E+", "e").Replace('E', 'e');

    private static string WriteCall(string name, Expr call, Func<string, string> spell) =>
        $"{name}({string.Join(", ", call.Arguments.Select(argument => Write(argument, spell)))})";

    private static IEnumerable<string> DrawArguments(Draw draw, Func<string, string> spell) =>
        draw.Arguments
            .Select((argument, i) =>
            (draw.ArgumentNames.ElementAtOrDefault(i) is { } name ? name + ": " : "") + Write(argument, spell))
            .Concat(draw.Data.Select(row => $"({Write(row.Value)}, {Write(row.Weight)})"));

    private static string WriteOperator(Call call, Func<string, string> spell)
    {
        var own = BindingOf(call);
        var symbol = Signature.Of(call.Function).Name;
        string Operand(int i, Binding least) =>
            BindingOf(call.Arguments[i]) >= least ? Write(call.Arguments[i], spell) : $"({Write(call.Arguments[i], spell)})";

        return own switch
        {
            Binding.Not => "not " + Operand(0, Binding.Not),
            Binding.Sign => "-" + Operand(0, Binding.Power),
            Binding.Power => $"{Operand(0, Binding.Atom)}^{Operand(1, Binding.Power)}",
            Binding.And or Binding.Or when call.Arguments.Length == 1 => Operand(0, Binding.Sum) + " != 0",
            _ => string.Join(
                $" {symbol} ", call.Arguments.Select((_, i) => Operand(i, i == 0 && own != Binding.Comparison ? own : own + 1))),
        };
    }

    private static Binding BindingOf(Expr expr) => expr switch
    {
        Number number when double.IsNegative(number.Value) && double.IsFinite(number.Value) => Binding.Sign,
        Call { Function: Function.Or } => Binding.Or,
        Call { Function: Function.And } => Binding.And,
        Call { Function: Function.Not } => Binding.Not,
        Call { Function: >= Function.Less and <= Function.NotEqual } => Binding.Comparison,
        Call { Function: Function.Add or Function.Subtract } => Binding.Sum,
        Call { Function: Function.Multiply or Function.Divide } => Binding.Product,
        Call { Function: Function.Negate } => Binding.Sign,
        Call { Function: Function.Power } => Binding.Power,
        _ => Binding.Atom,
    };
}
