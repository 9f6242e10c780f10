namespace PoissonPlatform.Processes;

/// <summary>A resource. In a formula it is the number of units in use.</summary>
/// <param name="Name">The name.</param>
public record Resource(string Name) : Reference(Name)
{
    /// <summary>The number of claims that wait.</summary>
    public Reference Waiting => new($"{Name}.waiting");
}

/// <summary>A store of objects. In a formula it is their number.</summary>
/// <param name="Name">The name.</param>
public record Store<T>(string Name) : Reference(Name);

/// <summary>A container. It is a level like any other, so flows and events may fill and drain it too.</summary>
/// <param name="Name">The name.</param>
public sealed record Container(string Name) : Reference(Name);

/// <summary>A formula that entities can wait for.</summary>
/// <param name="Name">The name.</param>
public sealed record Watch(string Name) : Reference(Name);

/// <summary>
/// A statistic over what entities observe in one replication. In a formula it is the mean. All are 0 until the first.
/// </summary>
/// <param name="Name">The name.</param>
public sealed record Statistic(string Name) : Reference(Name)
{
    /// <summary>The number of observations.</summary>
    public Reference Count => new($"{Name}.count");

    /// <summary>Their sample standard deviation.</summary>
    public Reference Sd => new($"{Name}.sd");

    /// <summary>The least.</summary>
    public Reference Min => new($"{Name}.min");

    /// <summary>The greatest.</summary>
    public Reference Max => new($"{Name}.max");
}
