using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Checking;

/// <summary>Checks that each process and facility stands on the declarations that it needs.</summary>
internal static class ProcessCheck
{
    public static void Run(Model model, Names names, Findings findings)
    {
        if (model.Processes.IsEmpty && model.Facilities.IsEmpty) return;
        var taken = new HashSet<string>();
        void Require(bool holds, Declaration owner, string fault)
        {
            if (!holds) findings.Add(owner.Place, $"The {Wording.Owner(owner)} {fault}.");
        }

        foreach (var part in model.Processes.Concat<Declaration>(model.Facilities))
            Require(taken.Add(part.Name), part, "is declared twice");
        foreach (var process in model.Processes)
        {
            Require(process.Life is not null, process, "has no life");
            Require(names.Find(process.Name) is State { Kind: StateKind.Stock }, process,
                "needs a stock of its name, to count its members");
            foreach (var name in process.Sets)
            {
                Require(names.Find(name) is Parameter or State, process, $"sets '{name}', which is no param, stock or level");
                if (names.Find(name) is Parameter { FixedBecause: { } reason })
                    Require(false, process, $"cannot set '{name}', because {reason}");
            }
        }

        var changed = model.Flows.SelectMany(flow => flow.Sources.Concat(flow.Targets)).Select(term => term.State)
            .Concat(model.Events.SelectMany(e => e.Actions).SelectMany(Changed)).ToHashSet();
        foreach (var facility in model.Facilities)
        {
            Require(facility.Kind != FacilityKind.Watch || names.Find(facility.Name) is Formula, facility,
                "needs a formula of its name");
            foreach (var level in facility.Levels)
            {
                Require(names.Find(level) is State { Kind: StateKind.Level }, facility, $"needs a level named '{level}'");
                Require(facility.Kind == FacilityKind.Container || !changed.Contains(level), facility,
                    $"keeps '{level}' itself, so no flow or event can change it");
            }
        }
    }

    private static IEnumerable<string?> Changed(EventAction action) =>
        action is Move move ? [move.From, move.To] : [((Assignment)action).Target];
}
