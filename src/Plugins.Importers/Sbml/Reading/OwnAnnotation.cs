using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>
/// Reads what our writer keeps in annotations because SBML has no place for it: how to run the model and what to report.
/// </summary>
internal static class OwnAnnotation
{
    public static T? Choice<T>(Tag owner, string attribute) where T : struct, Enum
    {
        if (Find(owner) is not { } tag || tag[attribute] is not { } word) return null;
        return Enum.TryParse<T>(word, ignoreCase: true, out var choice) && Enum.IsDefined(choice)
            ? choice
            : throw new ModelException($"'{word}' is no value of '{attribute}'.", tag.PlaceOf(attribute));
    }

    public static Model ReadRun(Tag model, MathReader math, Draft draft, Model heading)
    {
        if (Find(model) is not { } run) return heading;
        Expr? Part(string name) => run.Child(name)?.Math() is { } formula ? math.Read(formula) : null;

        var earlier = new Dictionary<string, Expr>();
        foreach (var output in run.All("output"))
        {
            var id = output.Required("id");
            var value = math.Read(output.Math() ?? throw output.Mistake($"The output '{id}' has no <math>."), earlier);
            draft.Outputs.RemoveAll(other => other.Name == id);
            draft.Outputs.Add(new Output(id, value) { Place = output.Place });
            earlier[id] = new Reference(id);
        }

        return heading with
        {
            Time = new Horizon { End = Part("end"), Step = Part("step") },
            StopWhen = Part("stop"),
            Method = Choice<Method>(model, "method"),
            Integrator = Choice<Integrator>(model, "integrator"),
        };
    }

    private static Tag? Find(Tag owner)
    {
        var tag = owner.Child("annotation")?.Children.FirstOrDefault(
            c => c.Namespace.StartsWith(Addresses.PoissonAnyVersion, StringComparison.Ordinal));
        return tag is null || tag.Namespace == Addresses.Poisson
            ? tag
            : throw tag.Mistake("A newer version of Poisson wrote this annotation.");
    }
}
