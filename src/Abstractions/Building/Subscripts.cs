using System.Globalization;

namespace PoissonPlatform;

/// <summary>Spells the elements of arrays as the model language does: <c>S[3,female]</c>.</summary>
internal static class Subscripts
{
    public static string Join(IEnumerable<object> members) =>
        string.Join(',', members.Select(member => Convert.ToString(member, CultureInfo.InvariantCulture)));

    public static string Append(string name, IReadOnlyCollection<object> members) =>
        members.Count == 0 ? name : $"{name}[{Join(members)}]";
}
