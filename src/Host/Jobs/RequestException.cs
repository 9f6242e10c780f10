namespace PoissonPlatform.Host.Jobs;

/// <summary>A request cannot be met, for a reason that its sender should hear.</summary>
/// <param name="status">The HTTP status.</param>
/// <param name="cause">What is wrong and, where known, what would work.</param>
internal sealed class RequestException(int status, string cause) : Exception(cause)
{
    public int Status => status;

    /// <summary>The field or parameter at fault.</summary>
    public string? Field { get; private init; }

    public static RequestException At(string field, string cause) =>
        new(StatusCodes.Status400BadRequest, $"{field}: {cause}") { Field = field };
}
