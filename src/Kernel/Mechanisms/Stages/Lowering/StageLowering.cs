using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>Turns chains into hidden stocks and flows, and connects buffers of real amounts to the flows around them.</summary>
internal static class StageLowering
{
    private const int MostNamed = 5;

    public static Plan Lower(Plan plan)
    {
        if (plan.Model.Stages.IsEmpty) return plan;
        var realisations = new Realisations(plan);
        var chains = plan.Model.Stages.OrderBy(stage => stage.Name, StringComparer.Ordinal).Select(realisations.Of)
            .Where(realised => realised.Form is Compartments).ToList();
        if (chains.Count > 0)
        {
            var model = new ChainLowering(plan, chains, realisations.PassageTiming).Lower();
            plan = plan with { Model = model with { Warnings = [.. model.Warnings, .. Warnings(chains)] } };
        }

        return plan.IsDeterministic && !plan.Model.Stages.IsEmpty ? plan with { Model = AmountLowering.Lower(plan) } : plan;
    }

    private static List<string> Warnings(List<Realised> chains)
    {
        var notes = new List<string>();
        foreach (var chain in chains)
        {
            var site = Site.Of(chain.Stage);
            if (((Compartments)chain.Form).Fit is { } fit) notes.Add($"The {site} runs as {fit}.");
            if (!chain.KeepsShape) notes.Add(
                $"The chain of {site} follows the mean stay, but keeps the shape that was fitted at the start.");
        }

        return notes.Count <= MostNamed
            ? notes : [.. notes.Take(MostNamed), $"There are {notes.Count - MostNamed} more notes on fitted chains."];
    }
}
