using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>Takes an SBML model element to the model description. The order of its steps is the order of this file.</summary>
internal static class Translation
{
    public static Model Of(Tag tag, Model heading)
    {
        var (symbols, draft) = (new Symbols(tag), new Draft());
        var rates = new RatesOfChange(symbols, draft);
        var math = new MathReader(tag, symbols, rates);
        var values = new Values(symbols, math, draft);
        var reactions = new Reactions(tag, symbols, math, draft);

        values.Declare();
        reactions.Declare();
        new Events(tag, symbols, math, draft).Declare();
        rates.Declare();
        heading = OwnAnnotation.ReadRun(tag, math, draft, heading);
        values.ReportMissing();

        var model = History.Complete(draft.Into(heading), rates.Names);
        model = ReversibleReactions.Split(model, reactions.Reversible, symbols.Fresh);
        return HoldInitialAssignments(model);
    }

    // Our params follow what an event sets, but an initial assignment holds only at the start.
    private static Model HoldInitialAssignments(Model model)
    {
        var definitions = new Definitions(model);
        bool WouldFollow(Parameter parameter) => !definitions.IsSetByEvent(parameter.Name)
            && Definitions.Reach(parameter.Value, definitions.Formula)
            .Any(node => node is Reference read && definitions.IsSetByEvent(read.Name));

        return model.Events.IsEmpty ? model : model with
        {
            Parameters =
                [.. model.Parameters.Select(p => WouldFollow(p) ? p with { Value = new Call(Function.Initial, p.Value) } : p)],
        };
    }
}
