using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>One use of a model or a macro: the names that its equations can read.</summary>
internal sealed class Module(Tag definition, string prefix, Module? parent)
{
    public Tag Definition => definition;

    public string Prefix => prefix;

    public Module? Parent => parent;

    public OrderedDictionary<string, Variable> Variables { get; } = [];

    public OrderedDictionary<string, (Tag Tag, Module Module)> Children { get; } = [];

    /// <summary>What a macro was called with.</summary>
    public Dictionary<string, Expr> Arguments { get; } = [];

    /// <summary>Files from before XMILE 1.0 have no &lt;variables&gt; around them.</summary>
    public IEnumerable<Tag> Declarations => definition.All("variables").SelectMany(list => list.Children)
        .Concat(definition.Children.Where(child => child.Name is "stock" or "flow" or "aux" or "gf" or "module"));

    private Module Root => parent?.Root ?? this;

    /// <summary>A variable by its name or its path through modules. A leading dot starts from the outermost model.</summary>
    public Variable? Find(string name)
    {
        var key = Identifier.Key(name);
        return Below(key) ?? (key.StartsWith('.') ? Root.Below(key[1..]) ?? parent?.Below(key[1..]) : key.Contains('.')
            ? parent?.Find(name) : null);
    }

    /// <summary>Joins the inputs of each module inside this one to their sources.</summary>
    public void Connect()
    {
        foreach (var (key, (tag, child)) in Children)
        {
            foreach (var link in tag.All("connect"))
            {
                var (to, from) = (link.Required("to"), link.Required("from"));
                var target = child.Below(Identifier.Key(to)) ?? Find(to)
                    ?? throw link.Mistake($"The module '{key}' has no input '{to}'.");
                var source = new[] { Find(from), child.Find(from) }.FirstOrDefault(found => found is not null && found != target);
                target.Input = source ?? throw link.Mistake($"There is no variable '{from}' to connect to '{to}'.");
            }

            child.Connect();
        }
    }

    public IEnumerable<Variable> All() => Variables.Values.Concat(Children.Values.SelectMany(child => child.Module.All()));

    private Variable? Below(string key) => Variables.GetValueOrDefault(key)
        ?? (key.IndexOf('.') is > 0 and var dot && Children.TryGetValue(key[..dot], out var child)
            ? child.Module.Below(key[(dot + 1)..]) : null);
}
