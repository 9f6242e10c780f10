namespace PoissonPlatform.Host.Checkpoints;

/// <summary>
/// What long work sees of whoever runs it. Reporting progress may block while other jobs have their turn, so work that only
/// reports and heeds the token already shares the machine fairly. After a restart such work begins again.
/// </summary>
internal interface IJobContext : IProgress<double>
{
    CancellationToken Cancellation { get; }

    /// <summary>The time that the work has had, without its waits, and with what it had before its last checkpoint.</summary>
    TimeSpan Spent { get; }

    /// <summary>Whether the states given to <see cref="Reach"/> are ever saved. If not, work need not pause for it.</summary>
    bool SavesCheckpoints { get; }

    /// <summary>Counts what the calling thread has allocated against the work's memory. Reporting progress does so too.</summary>
    void Charge()
    {
    }

    /// <summary>
    /// What <paramref name="restore"/> makes of the newest checkpoint that is sound, or null to begin at the start.
    /// </summary>
    /// <param name="restore">Throws <see cref="InvalidDataException"/> to have an earlier one tried.</param>
    T? Resume<TState, T>(Func<TState, T> restore) where T : class;

    /// <summary>
    /// Marks a point from which the work could go on. Its state is saved there now and then. The call throws
    /// <see cref="OperationCanceledException"/> if the work is to be closed, and resumed later.
    /// </summary>
    /// <param name="state">Gives plain data, with no type of a plugin in it.</param>
    /// <param name="isWhole">Whether resuming would lose nothing. If not, the work is closed only when the process ends.</param>
    void Reach<TState>(Func<TState> state, bool isWhole = true);

    /// <summary>Offers the state of the finished work, to a context that keeps it.</summary>
    void Finish<TState>(Func<TState> state)
    {
    }
}
