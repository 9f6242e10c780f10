namespace PoissonPlatform.Kernel.Integration;

/// <summary>Gives a time in (from, to] up to which samples can miss no peak. The stretch lies within the solver's arc.</summary>
internal delegate double ResolutionCheck(double from, double to);
