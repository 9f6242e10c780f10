using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Events;

/// <summary>All that one replication's events remember from one instant to the next.</summary>
internal sealed record Diary(Standing[] Standings, Agenda Agenda);

/// <summary>Whether an event's condition held when last read, or how far a repeating one has come.</summary>
internal record struct Standing(bool Holds, Lattice Times, double Turn);
