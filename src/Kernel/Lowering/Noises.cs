using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>Rewrites each noise as a random parameter that an event draws anew, ahead of the user's events.</summary>
internal static class Noises
{
    public static Plan Lower(Plan plan)
    {
        var model = plan.Model;
        if (model.Noises.IsEmpty) return plan;
        if (model.Noises.FirstOrDefault(noise => noise.Correlation is not null) is { } correlated)
            throw new ModelException("Correlated noise is not supported.", correlated.Place);

        var redraws = InReadingOrder(plan).Select(noise =>
            new ModelEvent(new Every(noise.Interval), [new Assignment(noise.Name, noise.Value)]) { Name = Hidden.Name($"noise {noise.Name}"), Place = noise.Place });
        return plan with
        {
            Model = model with
            {
                Noises = [],
                Parameters = [.. model.Parameters, .. model.Noises.Select(noise => new Parameter(noise.Name, noise.Value) { Place = noise.Place })],
                Events = [.. redraws, .. model.Events],
            },
        };
    }

    /// <summary>The noises by name, but each after those that it reads, so that it sees their new values.</summary>
    private static List<Noise> InReadingOrder(Plan plan)
    {
        var (ordered, seen) = (new List<Noise>(), new HashSet<string>());
        var pending = new Stack<(string Name, bool Ready)>(plan.Model.Noises.Select(n => n.Name).OrderDescending(StringComparer.Ordinal).Select(name => (name, false)));
        while (pending.TryPop(out var next))
        {
            var noise = plan.Scope.Find(next.Name) as Noise;
            if (next.Ready) ordered.Add(noise!);
            if (next.Ready || !seen.Add(next.Name)) continue;
            if (noise is not null) pending.Push((next.Name, true));
            foreach (var read in (noise?.Value ?? plan.Scope.Formula(next.Name))?.Walk().OfType<Reference>() ?? []) pending.Push((read.Name, false));
        }

        return ordered;
    }
}
