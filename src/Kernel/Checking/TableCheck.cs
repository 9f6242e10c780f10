namespace PoissonPlatform.Kernel.Checking;

/// <summary>Checks that a table can be looked up.</summary>
internal static class TableCheck
{
    public static void Run(Table table, Findings findings)
    {
        if (Fault(table) is { } fault) findings.Add(table.Place, $"The table '{table.Name}' {fault}.");
    }

    private static string? Fault(Table table)
    {
        if (table.X.IsEmpty) return "has no points";
        var needed = (long)table.X.Length * Math.Max(1, table.Y.Length);
        if (table.Values.Length != needed) return $"needs {needed} values, but has {table.Values.Length}";
        if (!table.X.Concat(table.Y).Concat(table.Values).All(double.IsFinite)) return "holds a number that is not finite";
        return Disorder(table.X) ?? Disorder(table.Y);
    }

    private static string? Disorder(ImmutableArray<double> axis) => axis.Zip(axis.Skip(1))
        .Where(pair => pair.Second <= pair.First)
        .Select(pair => $"needs ascending coordinates, but {ExprText.Write(pair.Second)} follows {ExprText.Write(pair.First)}")
        .FirstOrDefault();
}
