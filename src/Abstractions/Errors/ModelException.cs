namespace PoissonPlatform;

/// <summary>The model or its settings are wrong, so nothing ran. The command line exits with 2.</summary>
public sealed class ModelException : Exception
{
    /// <summary>Reports one mistake.</summary>
    public ModelException(string cause, Place? place = null) : this([new Problem(cause, place)])
    {
    }

    /// <summary>Reports several mistakes.</summary>
    public ModelException(ImmutableArray<Problem> problems) : base(string.Join('\n', problems)) => Problems = problems;

    /// <summary>The mistakes, in the order found.</summary>
    public ImmutableArray<Problem> Problems { get; }
}
