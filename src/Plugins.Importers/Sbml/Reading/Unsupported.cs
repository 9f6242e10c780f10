using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>Refuses, by name and place, the parts of SBML that would change a result and that we do not simulate.</summary>
internal static class Unsupported
{
    private static readonly Dictionary<string, string> Advice = new()
    {
        ["comp"] = " Flatten the model first.",
        ["fbc"] = " A flux balance model has no time course to simulate.",
    };

    public static void Refuse(Tag root)
    {
        if (root.Name != "sbml") throw root.Mistake($"This is not SBML: its root element is <{root.FullName}>, not <sbml>.");
        if (root.Required("level") is not ("2" or "3") and var level)
            throw new ModelException(
                $"SBML level {level} is not supported. Convert the file to level 2 or 3.", root.PlaceOf("level"));

        var tags = Meaningful(root).ToList();
        RefusePackages(root, tags);
        foreach (var tag in tags)
        {
            if (tag.Name == "algebraicRule")
                throw tag.Mistake(
                    "An algebraic rule (<algebraicRule>) is not supported. Solve it for one variable, as an assignment rule.");
            if (tag.Name == "reaction" && tag.Flag("fast") == true)
                throw tag.Mistake(
                    $"The fast reaction '{tag["id"]}' (fast=\"true\") is not supported. Give it its own, quick rate.");
            if (tag.Name == "drawFromDistribution")
                throw tag.Mistake(
                    "<drawFromDistribution>, from a draft of the 'distrib' package, is not supported. Use its csymbols.");
        }
    }

    // A package that is not required cannot change the mathematics, except that fbc replaces the time course altogether.
    private static void RefusePackages(Tag root, List<Tag> tags)
    {
        foreach (var attribute in root.Attributes.Where(a => a.Name == "required" && a.FullName != a.Name))
        {
            var package = PackageOf(attribute.Namespace, attribute.FullName.Split(':')[0]);
            if (package is "distrib" or "l3v2extendedmath"
                || (root.Flag(attribute.FullName) == false && !Advice.ContainsKey(package))) continue;
            throw Refusal(package, tags.Find(tag => PackageOf(tag.Namespace, tag.Prefix) == package), attribute.Place);
        }

        if (tags.Find(tag => Advice.ContainsKey(PackageOf(tag.Namespace, tag.Prefix))) is { } undeclared)
            throw Refusal(PackageOf(undeclared.Namespace, undeclared.Prefix), undeclared, root.Place);
    }

    private static ModelException Refusal(string package, Tag? use, Place declaration) => new(
        $"The SBML package '{package}'{(use is null ? "" : $" (<{use.FullName}>)")} is not "
            + $"supported.{Advice.GetValueOrDefault(package)}",
        use?.Place ?? declaration);

    // A package's address ends in level3/versionN/NAME/versionM.
    private static string PackageOf(string address, string prefix) =>
        address.StartsWith(Addresses.Sbml + "level3/", StringComparison.Ordinal)
            && address.Split('/') is [_, _, _, _, _, _, var name, _]
            ? name
            : prefix;

    private static IEnumerable<Tag> Meaningful(Tag root)
    {
        var pending = new Stack<Tag>([root]);
        while (pending.TryPop(out var tag))
        {
            yield return tag;
            foreach (var child in tag.Children.Reverse()
                .Where(child => child.Name is not ("annotation" or "notes" or "math" or "message")))
                pending.Push(child);
        }
    }
}
