using static PoissonPlatform.Plugins.Importers.Tests.Sbml.SbmlText;

namespace PoissonPlatform.Plugins.Importers.Tests.Sbml;

public class MeaningTests
{
    [Fact]
    public void An_id_means_a_concentration_in_a_rate_and_an_amount_in_a_record()
    {
        var model = Import(Compartment(2), Species("S", 8), Reaction("S", "", "S"));
        model.Follows("S", 8, 8 * double.Exp(-0.5));
        model.Follows("[S]", 4, 4 * double.Exp(-0.5));
        model.Follows("J", 4, 4 * double.Exp(-0.5));
    }

    [Fact]
    public void Nanomolar_amounts_in_a_femtolitre_are_integrated_as_well_as_large_ones() =>
        Import(Compartment(1e-15), Species("S", 1e-24), Species("P", 0), Reaction("S", "P", "(times V 3 S)"))
            .Follows("[P]", [.. Enumerable.Range(0, 6).Select(t => 1e-9 * (1 - double.Exp(-3 * t)))]);

    [Fact]
    public void A_growing_compartment_dilutes_even_a_constant_species()
    {
        var model = Import(
            Compartment(), Species("S", 6, "constant='true'"), Parameter("r"), Rate("V", "1"), Always("r", "(@rateOf S)"));
        model.Follows("[S]", 6, 3, 2);
        model.Follows("r", -6, -1.5, -6 / 9.0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_rate_rule_moves_the_concentration_whatever_moves_the_size(bool assigned) =>
        Import(Compartment(), Species("S", 1), Rate("S", "2"), assigned ? Always("V", "(plus 1 @time)") : Rate("V", "1"))
            .Follows("S", 1, 6, 15);

    [Fact]
    public void A_local_parameter_hides_a_global_one_and_can_be_set()
    {
        var model = Import(
            Compartment(), Species("S", 0), Parameter("k", 1), Reaction("", "S", "k", "<parameter id='k' value='3'/>"));
        model.Follows("S", 0, 3);
        Assert.Equal(5, model.Prepare(new() { Until = 1, Set = new RunSettings().Set.Add("J_k", 5) }).Run()["S"].Mean, 1e-9);
    }

    [Fact]
    public void A_species_conversion_factor_overrides_the_models_and_a_boundary_species_stays()
    {
        var model = Read(SbmlText.File(
            Compartment(), Species("A", 0), Species("B", 0, "conversionFactor='three'"),
                Species("C", 1, "boundaryCondition='true'"),
            Parameter("two", 2), Parameter("three", 3), Reaction("C", "A B", "5")).Replace("id='m'", "conversionFactor='two'"));
        model.Follows("A", 0, 10);
        model.Follows("B", 0, 15);
        model.Follows("C", 1, 1);
    }

    [Fact]
    public void A_stoichiometry_may_vary_in_either_levels_way()
    {
        var byRule = "<speciesReference id='n' species='A' stoichiometry='0'/>";
        var byMath = $"<speciesReference species='B'><stoichiometryMath>{Math("@time")}</stoichiometryMath></speciesReference>";
        var model = Import(Compartment(), Species("A", 0), Species("B", 0), Rate("n", "1"), Reaction(byRule, byMath, "2"));
        model.Follows("A", 0, -1, -4);
        model.Follows("B", 0, 1, 4);
    }

    [Fact]
    public void An_initial_assignment_does_not_follow_what_an_event_sets() =>
        Import(Parameter("p", 1), Parameter("q"), Initially("q", "(times 2 p)"), Event("(gt @time 0.5)", "p=7"))
            .Follows("q", 2, 2);

    [Theory]
    [InlineData("true", 0.5)]
    [InlineData("false", 1.5)]
    public void A_delayed_event_takes_its_values_when_it_says(string fromTrigger, double value) =>
        Import(Parameter("x"), Event("(geq @time 0.5)", "x=@time", "1", own: $"useValuesFromTriggerTime='{fromTrigger}'"))
            .Follows("x", 0, 0, value);

    [Theory]
    [InlineData("(lt 0.25 @time 0.5)", "persistent='true'", 1)]
    [InlineData("(lt 0.25 @time 0.5)", "persistent='false'", 0)]
    [InlineData("true", "initialValue='true'", 0)]
    [InlineData("true", "initialValue='false'", 1)]
    [InlineData("(gt @time 0)", "initialValue='true'", 1)]
    [InlineData("(eq @time 0.25)", "", 1)]
    public void A_trigger_fires_and_persists_as_it_says(string when, string trigger, double value) =>
        Import(Parameter("x"), Event(when, "x=1", "0.5", trigger: trigger)).Follows("x", 0, value);

    [Fact]
    public void The_highest_priority_runs_first_and_leaves_nothing_to_chance()
    {
        var model = Import(
            Parameter("x"), Event("(geq @time 1)", "x=1", priority: "1"), Event("(geq @time 1)", "x=2", priority: "2"));
        model.Follows("x", 0, 1);
        Assert.False(model.Prepare(new() { Until = 1 }).IsRandom);
    }

    [Fact]
    public void An_event_may_wait_on_itself_several_times_over() => Import(
        Parameter("n"),
            Event("(gt (sin (times 2 pi @time)) 0.5)", "n=(plus n 1)", "2.5", own: "useValuesFromTriggerTime='false'"))
        .Follows("n", 0, 0, 0, 1, 2, 3);

    [Fact]
    public void Values_that_are_not_finite_pass_through_events_and_rules()
    {
        var model = Import(Parameter("p"), Parameter("q"), Always("q", "(divide p p)"), Event("(gt @time 0.5)", "p=infinity"));
        model.Follows("p", 0, double.PositiveInfinity);
        model.Follows("q", double.NaN, double.NaN);
    }

    [Fact]
    public void A_delayed_concentration_meets_the_size_of_its_own_time() =>
        Import(Compartment(), Species("S", 0), Rate("V", "1"), Event("(geq @time 0.5)", "S=V", "1"))
            .Follows("S", 0, 0, 1.5 * 2.5);

    [Fact]
    public void A_broken_constraint_is_reported()
    {
        var model = Import($"<constraint>{Math("(lt @time 1.5)")}</constraint>");
        model.Follows("constraint_broken", 0, 0, 1);
        Assert.Contains("constraint_broken", Assert.Single(model.Warnings));
    }

    [Theory]
    [InlineData("(minus (times 3 A) B)")]
    [InlineData("(plus (times -1 B) (times 3 A))")]
    [InlineData("(times V (minus (times 3 A) B))")]
    [InlineData("(divide (times 30 (minus A (divide B 3))) (plus A B))")]
    [InlineData("(minus (times V (minus B (times 3 A))))")]
    [InlineData("(times V ($law A B))")]
    [InlineData("(piecewise (piece net (gt V 0)) (otherwise 0))")]
    public void A_reversible_rate_keeps_the_chance_of_both_directions(string rate)
    {
        var model = Import(
            Function("law", "(lambda (bvar s) (bvar p) (minus (times 3 s) p))"), Compartment(), Species("A", 10), Species("B", 0),
            Parameter("net"), Always("net", "($law A B)"), Reaction("A", "B", rate));
        model.Follows("J", 30, 30 * double.Exp(-4));

        // Each molecule is B with chance 3/4 in the end, independently of the others.
        var sample = model.Prepare(new() { Method = Method.Ssa, Until = 4, Replications = 4000 }).Run()["B"];
        Statistically.Equal(7.5, sample);
        Assert.Equal(double.Sqrt(10 * 0.75 * 0.25), sample.Sd, 0.065);
    }

    [Theory]
    [InlineData("(divide (times 2 A (minus A 1)) 2)")]
    [InlineData("(times A (divide (minus A 1) 2))")]
    [InlineData("(times (minus 1 (divide V 2)) A)")]
    public void A_count_of_pairs_or_a_share_is_no_way_back(string rate) =>
        Assert.Null(Assert.Single(Import(Compartment(), Species("A", 10), Species("B", 0), Reaction("A A", "B", rate)).Flows)
            .NotRandomBecause);

    [Theory]
    [InlineData("(ln (divide A B))")]
    [InlineData("(power (minus A B) 3)")]
    [InlineData("(times (minus A B) (minus A 2))")]
    public void A_reversible_rate_with_no_parts_is_refused_by_random_methods_only(string rate)
    {
        var model = Import(Compartment(), Species("A", 5), Species("B", 5), Reaction("A", "B", rate));
        model.Follows("A", 5, 5);
        var problem = Assert.Throws<ModelException>(() => model.Prepare(new() { Method = Method.Ssa, Until = 1 })).Problems[0];
        Assert.Matches("'J'.*reversible", problem.Cause);
        Assert.Equal(5, problem.Place!.Line);
    }
}
