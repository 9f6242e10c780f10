using System.Xml.Linq;
using static PoissonPlatform.Plugins.Importers.Tests.Sbml.SbmlText;

namespace PoissonPlatform.Plugins.Importers.Tests.Sbml;

public class RefusalTests
{
    private const string Package = "http://www.sbml.org/sbml/level3/version1/";

    private static readonly string Sample = SbmlText.File(
        Function("f", "(lambda (bvar a) (piecewise (piece a (gt a 0)) (otherwise (root (degree 3) a))))"),
        Compartment(), Species("A", 5), Species("B", 0, "hasOnlySubstanceUnits='true'"), Parameter("k", 1), Parameter("x"),
            Parameter("y"),
        Initially("A", "(@distrib/normal 5 1 0 9)"), Rate("V", "(@delay (plus x @time) 1)"),
            Always("y", "(plus (@rateOf A) @time)"),
        Reaction("A", "B", "(times V (minus ($f A) (times k B)))", "<parameter id='k' value='2'/>"),
        Event("(gt B 1)", "A=x;x=(plus x 1)", "1", "2", trigger: "persistent='false'"));

    public static TheoryData<string, string, int> Mistakes => new()
    {
        { SbmlText.File(Parameter("x"), $"<algebraicRule>{Math("x")}</algebraicRule>"), "algebraic rule", 3 },
        { Sample.Replace("id='J'", "id='J' fast='true'"), "fast reaction 'J'", 12 },
        { Sample.Replace("level='3'", $"xmlns:c='{Package}comp/version1' c:required='true' level='3'"), "'comp'", 1 },
        { Sample.Replace("</model>", $"<f:listOfObjectives xmlns:f='{Package}fbc/version2'/></model>"),
            "'fbc' (<f:listOfObjectives>)", 14 },
        { Sample.Replace("level='3'", $"xmlns:qual='{Package}qual/version1' qual:required='true' level='3'"), "'qual'", 1 },
        { Sample.Replace("level='3'", "level='1'"), "level 1", 1 },
        { "<html/>", "not SBML", 1 },
        { Sample.Replace("kineticLaw", "kineticlaw"), "'kineticLaw'", 12 },
        { Sample.Replace("size='1'", "size='1,5'"), "'1,5' is not a number", 3 },
        { Sample.Replace("id='k' value='1'", "id='A' value='1'"), "'A' is declared twice", 6 },
        { Sample.Replace("id='x' value='0'", "id='x'"), "'x' has no value", 7 },
        { Sample.Replace("id='x'", "id='x' constant='true'"), "constant", 13 },
        { Sample.Replace("rateRule variable='V'", "rateRule variable='B'"), "boundaryCondition", 12 },
        { SbmlText.File(Parameter("rate"), Always("rate", "rte")), "'rte' is not declared", 3 },
        { SbmlText.File(Parameter("x"), Always("x", "(divide 1 2 3)")), "takes 2 arguments", 3 },
        { SbmlText.File(Parameter("x"), Always("x", "(diff 1)")), "<diff>", 3 },
        { SbmlText.File(Parameter("x"), Always("x", "(@rateOf x)")), "rateOf", 3 },
        { SbmlText.File(Function("f", "(lambda ($f))"), Parameter("x"), Always("x", "($f)")), "calls itself", 2 },
        { SbmlText.File(Function("f", "(lambda (bvar a) (minus a a))"), Parameter("x"),
            Initially("x", "($f (@distrib/poisson 1))")), "used twice", 4 },
        { SbmlText.File(Parameter("x"), Always("x", Nested("(abs", 300))), "expression depth", 3 },
        { SbmlText.File(Function("f", "(lambda (bvar a) (minus a a))"), Parameter("x"), Always("x", Nested("($f", 60))),
            "limit on terms", 2 },
    };

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void A_mistake_is_refused_with_its_name_and_line(string file, string cause, int line)
    {
        var problem = Assert.Throws<ModelException>(() => Read(file)).Problems[0];
        Assert.Contains(cause, problem.Cause);
        Assert.Equal(line, problem.Place!.Line);
    }

    [Fact]
    public void A_reversible_rate_behind_many_deep_rules_still_runs()
    {
        var rules = Enumerable.Range(0, 49).SelectMany(k =>
            new[] { Parameter($"r{k}"),
                Always($"r{k}", Nested("(times 1", 190).Replace(" 1)", k == 0 ? " S)" : $" r{k - 1})")) });
        Import([Compartment(), Species("S", 1), .. rules, Reaction("S", "", "r48")]).Follows("S", 1, double.Exp(-1));
    }

    [Fact]
    public void A_package_that_only_describes_is_passed_over() => Assert.Empty(Read(Sample
        .Replace("level='3'", $"xmlns:l='{Package}layout/version1' l:required='false' level='3'")
        .Replace("</model>", "<l:listOfLayouts/><annotation><algebraicRule/></annotation></model>")).Warnings);

    [Fact]
    public void A_misspelt_attribute_gets_a_warning() =>
        Assert.Contains(
            "'boundaryCondition'", Assert.Single(Import(Compartment(), Species("S", 1, "boundarycondition='true'")).Warnings));

    [Fact]
    public void A_mutated_file_gives_a_model_or_a_located_error()
    {
        var random = new Random(1);
        var rounds = int.TryParse(Environment.GetEnvironmentVariable("POISSON_FUZZ_ROUNDS"), out var asked) ? asked : 1000;
        Assert.True(IsAccepted(Sample));
        Assert.InRange(Enumerable.Range(0, rounds).Count(_ => IsAccepted(Mutate(random))), rounds / 50, rounds - (rounds / 50));
    }

    private static string Nested(string call, int depth) =>
        string.Concat(Enumerable.Repeat(call + " ", depth)) + "1" + new string(')', depth);

    private static bool IsAccepted(string file)
    {
        try
        {
            Read(file).Prepare(new() { Until = 1, Dt = 0.1 });
            return true;
        }
        catch (ModelException refusal)
        {
            Assert.All(refusal.Problems, problem => Assert.True(problem.Place is not null, $"{problem}\n{file}"));
            return false;
        }
    }

    // Most changes keep the XML well formed, so that they reach the SBML reader.
    private static string Mutate(Random random)
    {
        var root = XElement.Parse(Sample, LoadOptions.PreserveWhitespace);
        var all = root.Descendants().ToArray();
        string[] words = ["", "A", "V", "J", "x", "y", "f", "true", "-1", "NaN", "INF", "[A]"];
        for (var changes = random.Next(1, 3); changes > 0; changes--)
        {
            var (one, other, word) = (all[random.Next(all.Length)], all[random.Next(all.Length)],
                words[random.Next(words.Length)]);
            var attribute = one.Attributes().Where(a => !a.IsNamespaceDeclaration).ElementAtOrDefault(random.Next(2));
            switch (random.Next(6))
            {
                case 0 when one.Parent is not null: one.Remove(); break;
                case 1 when one.Parent is not null: one.ReplaceWith(new XElement(other)); break;
                case 2: one.Add(new XElement(other)); break;
                case 3 when !one.HasElements: one.Value = word; break;
                default: attribute?.SetValue(word); break;
            }
        }

        var text = root.ToString();
        return random.Next(8) == 0 ? text.Remove(random.Next(text.Length), 1) : text;
    }
}
