using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>Refuses by name what would change a result and is not read.</summary>
internal static class Unsupported
{
    public static void RefuseInFile(Tag root)
    {
        if (root.Name != "xmile")
            throw root.Mistake($"This is not an XMILE file: it begins with <{root.FullName}>, not <xmile>.");
        if (root.Child("header")?.Child("includes")?.Child("include") is { } include) throw Refusal(include, "An included file");
        if (root.All("data").SelectMany(data => data.All("import"))
            .FirstOrDefault(each => each.Flag("enabled") != false) is { } import)
            throw Refusal(import, "An import of data from another file");
    }

    public static void RefuseIn(Tag variable)
    {
        var name = variable["name"];
        if (variable.Name is not ("stock" or "flow" or "aux" or "gf" or "module"))
            throw Refusal(variable, $"A variable <{variable.Name}>");
        if (variable.Name == "module" && variable.Child("dimensions") is { Children: [_, ..] } sides)
            throw Refusal(sides, "An array of modules");
        foreach (var tag in variable.Walk())
        {
            var construct = tag.Name switch
            {
                "queue" or "oven" or "overflow" or "leak_integers" or "arrest" or "multiplier" => $"<{tag.FullName}>",
                "conveyor" when tag.Flag("discrete") == true => "A discrete conveyor",
                "flow" when tag["isee:spreadflow"] is not (null or "beginning") => "An inflow that is spread over a conveyor",
                "event" when tag["sim_action"] == "stop" => "An event that stops the run",
                "init_eqn" => "A separate equation for the start",
                _ => null,
            };
            if (construct is not null) throw Refusal(tag, $"{construct}, in '{name}',");
        }
    }

    private static ModelException Refusal(Tag tag, string construct) => tag.Mistake($"{construct} is not supported.");
}
