namespace PoissonPlatform.Verification;

/// <summary>What the checks found in one plugin.</summary>
/// <param name="Name">The plugin's name.</param>
/// <param name="Checks">How many checks were made. With none, nothing is known.</param>
/// <param name="Failures">Each check that failed, with the case and the cause.</param>
public sealed record Verdict(string Name, int Checks, ImmutableArray<string> Failures)
{
    /// <summary>Whether it was checked, and nothing failed.</summary>
    public bool Passed => Checks > 0 && Failures.IsEmpty;

    /// <summary>Fails a test, in any framework, unless it <see cref="Passed"/>.</summary>
    public void ThrowUnlessPassed()
    {
        if (Checks == 0)
            throw new InvalidOperationException($"'{Name}' refused every case that was tried, so nothing was checked.");
        if (!Passed)
            throw new InvalidOperationException(
                $"'{Name}' failed {Failures.Length} of {Checks} checks:\n{string.Join('\n', Failures)}");
    }
}
