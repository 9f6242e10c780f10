namespace PoissonPlatform.Plugins.Delays;

/// <summary>A distribution with up to three numbers as arguments, which may be given in one of several forms.</summary>
/// <param name="name">The name that models call.</param>
/// <param name="description">One line for lists.</param>
public abstract class Family(string name, string description) : IDistribution
{
    /// <inheritdoc/>
    public string Name => name;

    /// <inheritdoc/>
    public string Description => $"{description} Written {Usage}.";

    /// <summary>The ways to give its arguments. A call takes the first that fits.</summary>
    private protected abstract Form[] Forms { get; }

    private string Usage =>
        string.Join(" or ", Forms.Select(form => $"{name}({string.Join(", ", form.Slots.Select(slot => slot.Name))})"));

    /// <inheritdoc/>
    public Law Bind(DistributionCall call)
    {
        if (!call.Data.IsEmpty) throw new ModelException($"'{name}' reads no data file. Write {Usage}.");
        var forms = Forms;
        foreach (var form in forms)
        {
            if (Slot.Match(form.Slots, call) is { } positions) return form.Bind(positions);
        }

        throw Slot.Mismatch(name, Usage, forms.SelectMany(form => form.Slots), call);
    }
}
