using System.Globalization;

namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>One value of an index: a whole number, or a label, whose number is its position from 1 in its dim.</summary>
internal readonly record struct Member(long Number, string? Label = null, Dim? Dim = null)
{
    public override string ToString() => Label ?? Number.ToString(CultureInfo.InvariantCulture);
}

/// <summary>A dim of labels.</summary>
internal sealed class Dim
{
    private readonly Dictionary<string, Member> byLabel;

    public Dim(IEnumerable<string> labels)
    {
        Members = [.. labels.Select((label, i) => new Member(i + 1, label, this))];
        byLabel = Members.ToDictionary(member => member.Label!);
    }

    public ImmutableArray<Member> Members { get; }

    public Member? Find(string label) => byLabel.TryGetValue(label, out var member) ? member : null;
}

/// <summary>The values that an index runs through. A range is never held as a list, however long it is.</summary>
internal sealed record Domain(int Count, Func<int, Member> At)
{
    public static Domain Of(ImmutableArray<Member> members) => new(members.Length, i => members[i]);

    public IEnumerable<Member> Members => Enumerable.Range(0, Count).Select(At);
}

/// <summary>The indices in force, innermost first.</summary>
internal sealed record Scope(string Index, Member Member, Scope? Outer)
{
    /// <summary>Whether the index is a dim's name that stands twice in one head, as in <c>C[age, age]</c>.</summary>
    public bool Ambiguous { get; init; }

    public static Scope? Find(Scope? scope, string index)
    {
        while (scope is not null && scope.Index != index) scope = scope.Outer;
        return scope;
    }
}
