namespace PoissonPlatform.Processes;

/// <summary>The kernel's side of an <c>await</c>, for the entity that is running.</summary>
internal interface IScheduler
{
    /// <summary>Whether the entity goes on without a turn for the others.</summary>
    bool GoesOn(bool hasHappened);

    /// <summary>Parks the entity until something happens.</summary>
    void Suspend(Occurrence occurrence, Action continuation);

    /// <summary>Parks the entity for a time.</summary>
    void Suspend(double duration, Action continuation);

    /// <summary>Ends a wait, and throws an <see cref="Interruption"/> if one is due.</summary>
    void Resumed();

    /// <summary>What happens after a time from now.</summary>
    Occurrence Timer(double duration);
}
