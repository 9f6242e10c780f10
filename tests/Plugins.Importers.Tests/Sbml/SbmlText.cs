using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Plugins.Importers.Tests.Sbml;

/// <summary>Builds small SBML files, one part on each line from line 2, and runs them.</summary>
internal static partial class SbmlText
{
    private static readonly string[] Bare = ["pi", "exponentiale", "true", "false", "infinity", "notanumber"];

    private static readonly PluginSet Plugins =
        PluginSet.From(Assembly.Load("PoissonPlatform.Plugins.Samplers"), Assembly.Load("PoissonPlatform.Plugins.Delays"));

    /// <summary>
    /// MathML from prefix form, such as <c>(plus x 1)</c>. A csymbol starts with @, and a function's name with $.
    /// </summary>
    public static string Math(string prefix)
    {
        var open = new Stack<string>();
        string Open(string name)
        {
            var isBlock =
                name is "piecewise" or "piece" or "otherwise" or "degree" or "logbase" or "lambda" or "bvar" or "semantics";
            open.Push(isBlock ? name : "apply");
            return isBlock ? $"<{name}>" : "<apply>" + (name[0] is '@' or '$' ? Leaf(name) : $"<{name}/>");
        }

        return "<math xmlns='http://www.w3.org/1998/Math/MathML'>" + Token().Replace(prefix, token => token.Value switch
        {
            ")" => $"</{open.Pop()}>",
            ['(', .. var name] => Open(name),
            var word => Leaf(word),
        }) + "</math>";
    }

    public static string File(params string[] parts)
    {
        static string ListOf(string part) => part[1..part.IndexOfAny([' ', '>'])] switch
        {
            "species" => "listOfSpecies",
            "assignmentRule" or "rateRule" or "algebraicRule" => "listOfRules",
            var name => $"listOf{char.ToUpperInvariant(name[0])}{name[1..]}s",
        };
        var lists = parts.GroupBy(ListOf).Select(list => $"<{list.Key}>{string.Join('\n', list)}</{list.Key}>");
        return $"<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'><model "
            + $"id='m'>\n{string.Join('\n', lists)}\n</model></sbml>";
    }

    public static string Compartment(double size = 1) => $"<compartment id='V' size='{size}'/>";

    public static string Species(string id, double amount, string more = "") =>
        $"<species id='{id}' compartment='V' initialAmount='{amount}' {more}/>";

    public static string Parameter(string id, double value = 0) => $"<parameter id='{id}' value='{value}'/>";

    public static string Initially(string id, string math) =>
        $"<initialAssignment symbol='{id}'>{Math(math)}</initialAssignment>";

    public static string Always(string id, string math) => $"<assignmentRule variable='{id}'>{Math(math)}</assignmentRule>";

    public static string Rate(string id, string math) => $"<rateRule variable='{id}'>{Math(math)}</rateRule>";

    public static string Function(string id, string lambda) =>
        $"<functionDefinition id='{id}'>{Math(lambda)}</functionDefinition>";

    /// <summary>A reaction <c>J</c>, which is reversible as level 2's are by default.</summary>
    public static string Reaction(string reactants, string products, string rate, string locals = "")
    {
        static string Side(string side) => side.StartsWith('<') ? side
            : string.Concat(
                side.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(id => $"<speciesReference species='{id}'/>"));
        return $"<reaction "
            + $"id='J'><listOfReactants>{Side(reactants)}</listOfReactants><listOfProducts>{Side(products)}</listOfProducts>"
            + $"<kineticLaw>{Math(rate)}<listOfParameters>{locals}</listOfParameters></kineticLaw></reaction>";
    }

    /// <summary>An event whose assignments are written as <c>x=(plus x 1);y=2</c>.</summary>
    public static string Event(
        string when, string sets, string? delay = null, string? priority = null, string own = "", string trigger = "")
    {
        static string Part(string name, string? math) => math is null ? "" : $"<{name}>{Math(math)}</{name}>";
        var assignments = sets.Split(';').Select(set => set.Split('='))
            .Select(set => $"<eventAssignment variable='{set[0]}'>{Math(set[1])}</eventAssignment>");
        return $"<event {own}><trigger {trigger}>{Math(when)}</trigger>{Part("delay", delay)}{Part("priority", priority)}"
            + $"<listOfEventAssignments>{string.Concat(assignments)}</listOfEventAssignments></event>";
    }

    public static Model Read(string file) => new SbmlImporter().Read(new("m.xml", Encoding.UTF8.GetBytes(file)));

    public static Model Import(params string[] parts) => Read(File(parts));

    public static string Write(Model model)
    {
        var file = new MemoryStream();
        new SbmlWriter().Write(model, file);
        return Encoding.UTF8.GetString(file.ToArray());
    }

    public static Simulation Prepare(this Model model, RunSettings settings) =>
        Simulation.Prepare(model, settings with { Seed = 1 }, Plugins);

    /// <summary>Asserts a name's values at the times 0, 1, 2 and so on.</summary>
    public static void Follows(this Model model, string name, params double[] expected)
    {
        var settings = new RunSettings { Until = expected.Length - 1, Every = 1, Record = [name], Replications = 1 };
        var scale = expected.Select(System.Math.Abs).Where(double.IsFinite).DefaultIfEmpty().Max();
        Assert.Equal(expected, model.Prepare(settings).Run().Series![name].Mean, (a, b) => a.Equals(b)
            || System.Math.Abs(a - b) <= 1e-6 * scale);
    }

    private static string Leaf(string word) => word switch
    {
        ['@', .. var name] => $"<csymbol definitionURL='http://www.sbml.org/sbml/symbols/{name}'>s</csymbol>",
        ['-' or (>= '0' and <= '9'), ..] => $"<cn> {word} </cn>",
        _ => Bare.Contains(word) ? $"<{word}/>" : $"<ci> {word.TrimStart('$')} </ci>",
    };

    [GeneratedRegex(@"\(?[^\s()]+|\)")]
    private static partial Regex Token();
}
