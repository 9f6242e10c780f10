using System.ComponentModel;
using PoissonPlatform.Host.Http;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Studies;

/// <summary>Offers the studies as jobs, and describes them well enough to build a form for each.</summary>
internal static class StudyRoutes
{
    public static IServiceCollection AddStudies(this IServiceCollection services)
    {
        foreach (var study in Catalogue.All)
            services.AddSingleton<JobKind>(all => new StudyKind(study, all.GetService<Clustering.ClusterRunner>()));
        return services;
    }

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("studies", () => new StudyList([.. Catalogue.All.Select(StudyView.Of)]))
            .WithSummary("The studies, with their options.");
        api.MapGet("studies/{name}", (string name) => StudyView.Of(Find(name))).WithSummary("One study's options.").MayFail(404);

        // Each study has a route of its own, which is tried first.
        api.MapPost("studies/{name}", (string name) => StudyView.Of(Find(name))).ExcludeFromDescription();
    }

    private static IStudy Find(string name) => Catalogue.All.FirstOrDefault(study => study.Name == name)
        ?? throw new RequestException(
        StatusCodes.Status404NotFound,
        $"There is no such study. There are {Say.List(Catalogue.All.Select(study => study.Name), most: 100)}.");

    private sealed record StudyList(List<StudyView> Studies);

    private sealed record StudyView(
        string Name,
        string Description,
        bool TakesModel,
        [property: Description("The fields of a run that it takes.")] ImmutableArray<string> Settings,
        List<OptionView> Options)
    {
        public static StudyView Of(IStudy study) => new(study.Name, study.Description, study.TakesModel, study.Settings,
        [
            .. study.Options.Select(option => new OptionView(
                option.Key, option.Flag, option.Declared.Help, option.Kind, option.IsRepeated, option.Declared.Required,
                option.Choices.IsEmpty ? null : [.. option.Choices], option.Default, option.Declared.Value,
                Finite(option.Declared.Min), Finite(option.Declared.Max), option.Declared.Positional)),
        ]);

        private static double? Finite(double bound) => double.IsFinite(bound) ? bound : null;
    }

    private sealed record OptionView(
        string Key, string Flag, string Help, OptionKind Kind, bool Repeated, bool Required, string[]? Choices, string? Default,
        [property: Description("The form of a value, such as NAME=VALUE.")] string? Placeholder, double? Min, double? Max,
        [property: Description("Whether the command line takes it after the model, with no flag.")] bool Positional);
}
