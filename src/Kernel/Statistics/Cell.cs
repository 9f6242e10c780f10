namespace PoissonPlatform.Kernel.Statistics;

/// <summary>Values of one sign that a grid does not tell apart: the least, the greatest and how many.</summary>
internal record struct Cell(double Low, double High, long Count)
{
    public readonly double Width => High - Low;

    /// <summary>The value of a rank from 1, taking the values as evenly spread.</summary>
    public readonly double At(long rank) => rank == Count ? High : Math.Min(High, Low + Width * ((rank - 1.0) / (Count - 1)));

    /// <summary>How many lie below an edge, taking them as evenly spread over the reals or the whole numbers.</summary>
    public readonly long Below(double edge, bool whole)
    {
        if (edge <= Low) return 0;
        if (edge > High) return Count;
        return Math.Clamp((long)Math.Round(Count * ((edge - Low) / (whole ? Width + 1 : Width))), 1, Count - 1);
    }
}
