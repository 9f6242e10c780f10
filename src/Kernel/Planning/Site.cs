using System.Globalization;
using PoissonPlatform.Kernel.Checking;

namespace PoissonPlatform.Kernel.Planning;

/// <summary>A statement, or a part of one: how messages name it, and the key of its random streams.</summary>
/// <param name="Title">Such as <c>flow 'birth'</c>.</param>
/// <param name="Key">Unique in the model, and unchanged by edits elsewhere.</param>
/// <param name="Place">Where it was written.</param>
internal sealed record Site(string Title, string Key, Place? Place)
{
    /// <summary>A declaration, with a word for the part of it that draws.</summary>
    public static Site Of(Declaration declaration, string part = "") =>
        new($"{Wording.Keyword(declaration)} '{Hidden.Shown(declaration.Name)}'",
            $"{declaration.Name}\n{part}", declaration.Place);

    /// <summary>A number as messages show it.</summary>
    public static string Show(double value) =>
        value.ToString("G10", CultureInfo.InvariantCulture).Replace("E+", "e").Replace('E', 'e');

    public override string ToString() => Title;
}
