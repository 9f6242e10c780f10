using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Checking;

/// <summary>How messages speak of a model's parts.</summary>
internal static class Wording
{
    public static string Kind(Declaration declaration) => declaration is Formula ? "formula" : Keyword(declaration);

    /// <summary>The word that declares it.</summary>
    public static string Keyword(Declaration declaration) => declaration switch
    {
        Parameter => "param",
        State state => state.Kind.ToString().ToLowerInvariant(),
        Formula => "let",
        ServiceQueue => "queue",
        EntityProcess => "process",
        Facility facility => facility.Kind.ToString().ToLowerInvariant(),
        _ => declaration.GetType().Name.ToLowerInvariant(),
    };

    /// <summary>The holder of an expression, such as <c>flow 'birth'</c>.</summary>
    public static string Owner(object owner) => owner switch
    {
        Declaration declaration => $"{Kind(declaration)} '{declaration.Name}'",
        ModelEvent { Name: { } name } => $"event '{name}'",
        ModelEvent => "an event",
        Horizon => "the time statement",
        _ => "the stop condition",
    };

    public static Place? PlaceOf(object owner) => (owner as Declaration)?.Place ?? (owner as ModelEvent)?.Place;
}
