namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>The elements that one statement declares, and how a list or a file is laid over them.</summary>
internal sealed class Extent
{
    private readonly int[] running;
    private HashSet<string>? names;
    private List<Syntax>? items;
    private double[]? numbers;
    private SheetTable? tables;

    public Extent(Expander expander, NameSyntax head)
    {
        Head = head;
        var subscripts = new Subscripts(expander, head.Parts, null);
        if (subscripts.KnownCount() > Limits.ArrayElements) throw Budget.TooManyElements(head.Place);
        Written = [.. head.Parts.Where(part => part is not FilterSyntax)];
        running = [.. Enumerable.Range(0, Written.Length).Where(axis => subscripts.Runs(Written[axis]))];
        foreach (var combination in subscripts.Combinations())
        {
            expander.Budget.SpendElement(head.Place);
            Elements.Add(new Element(expander, combination, this, Elements.Count));
            expander.Budget.SpendName(Elements[^1].Name, head.Place);
        }
    }

    public NameSyntax Head { get; }

    /// <summary>The subscript of each axis.</summary>
    public ImmutableArray<Syntax> Written { get; }

    public List<Element> Elements { get; } = [];

    /// <summary>The members along each axis that runs through a domain.</summary>
    public string[][] Axes =>
        field ??= [.. running.Select(axis => Elements.Select(element => element.Members[axis].ToString()).Distinct().ToArray())];

    /// <summary>Whether it holds every combination of its axes' members.</summary>
    public bool IsFull => Axes.Aggregate(1.0, (count, axis) => count * axis.Length) == Elements.Count;

    /// <summary>Each element's members on the axes that run, such as <c>1,female</c>.</summary>
    public List<string> Keys => [.. Elements.Select(element => string.Join(',', running.Select(axis => element.Members[axis])))];

    /// <summary>The dims that it names.</summary>
    public IEnumerable<string> DimNames =>
        running.Select(axis => Written[axis] is BinderSyntax binder ? binder.Parts[0] : Written[axis])
        .OfType<NameSyntax>().Select(dim => dim.Text);

    public bool IsPartOf(Extent other)
    {
        other.names ??= [.. other.Elements.Select(element => element.Name)];
        return Elements.Count < other.Elements.Count && Elements.All(element => other.names.Contains(element.Name));
    }

    public double[] Numbers(FileSyntax file, DataFiles files) => numbers ??= new SheetArray(files, file, this).Read();

    public SheetTable Tables(FileSyntax file, DataFiles files) => tables ??= new SheetTable(files, file);

    /// <summary>A value for each element, from one flat list or from a list for each axis.</summary>
    public List<Syntax> Items(ListSyntax list)
    {
        if (items is not null) return items;
        if (running.Length == 0)
            throw new ModelException(
                $"'{Head.Text}' takes one value, not a list. A decimal is written with a point.", list.Place);
        if (list.Parts.Any(part => part is ListSyntax) && IsFull) return items = [.. Rows(list, 0)];
        return items = [.. Counted(list, Elements.Count)];
    }

    private IEnumerable<Syntax> Rows(Syntax syntax, int axis) => axis == Axes.Length
        ? [syntax]
        : Counted(syntax, Axes[axis].Length).SelectMany(row => Rows(row, axis + 1));

    private ImmutableArray<Syntax> Counted(Syntax syntax, int count)
    {
        var found = syntax is ListSyntax ? syntax.Parts : [syntax];
        return found.Length == count
            ? found
            : throw new ModelException(
                $"'{Head.Text}' needs {count} values here, but the list has {found.Length}.", syntax.Place);
    }
}
