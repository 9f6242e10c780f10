using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>Rewrites each noise as a random parameter that an event draws anew, ahead of the user's events.</summary>
internal static class Noises
{
    public static Plan Lower(Plan plan)
    {
        var model = plan.Model;
        if (model.Noises.IsEmpty) return plan;
        var (parameters, redraws, calibrated) = (new List<Parameter>(), new List<ModelEvent>(), new Dictionary<string, Expr>());
        foreach (var noise in InReadingOrder(plan))
        {
            void Hold(Parameter held, Assignment redraw)
            {
                parameters.Add(held);
                var name = Hidden.Name($"noise {held.Name}");
                redraws.Add(new ModelEvent(new Every(noise.Interval), [redraw]) { Name = name, Place = noise.Place });
            }

            var correlated = noise.Correlation is null ? null : new CorrelatedNoise(plan, noise, calibrated);
            if (correlated is not null) Hold(correlated.Latent, correlated.Innovation);
            var value = correlated?.Value ?? noise.Value;
            Hold(new Parameter(noise.Name, value) { Place = noise.Place }, new Assignment(noise.Name, value));
        }

        model = model with { Parameters = [.. model.Parameters, .. parameters], Events = [.. redraws, .. model.Events] };
        return plan with { Model = model with { Noises = [] } };
    }

    /// <summary>The noises by name, but each after those that it reads, so that it sees their new values.</summary>
    private static List<Noise> InReadingOrder(Plan plan)
    {
        var (ordered, seen) = (new List<Noise>(), new HashSet<string>());
        var pending = new Stack<(string Name, bool Ready)>(plan.Model.Noises.Select(n => n.Name)
            .OrderDescending(StringComparer.Ordinal).Select(name => (name, false)));
        while (pending.TryPop(out var next))
        {
            var noise = plan.Scope.Find(next.Name) as Noise;
            if (next.Ready) ordered.Add(noise!);
            if (next.Ready || !seen.Add(next.Name)) continue;
            if (noise is not null) pending.Push((next.Name, true));
            foreach (var read in (noise?.Value ?? plan.Scope.Formula(next.Name))?.Walk().OfType<Reference>() ?? [])
                pending.Push((read.Name, false));
        }

        return ordered;
    }
}
