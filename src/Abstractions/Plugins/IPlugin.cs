namespace PoissonPlatform;

/// <summary>
/// Something that the host finds in its plugins folder: a public class with a constructor that takes nothing.
/// One instance serves all threads, so it keeps no state of a run.
/// </summary>
public interface IPlugin
{
    /// <summary>The version of the contracts in this assembly.</summary>
    const int CurrentContract = 1;

    /// <summary>The name by which users choose it.</summary>
    string Name { get; }

    /// <summary>One line for lists.</summary>
    string Description { get; }

    /// <summary>The version of the contracts that it needs. A host refuses one newer than its own.</summary>
    int Contract => 1;
}
