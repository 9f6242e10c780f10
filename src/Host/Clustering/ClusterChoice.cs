using System.Security.Cryptography;
using PoissonPlatform.Cluster;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Host.Terminal;

namespace PoissonPlatform.Host.Clustering;

/// <summary>The cluster that a user named, by flags or by the host's settings.</summary>
/// <param name="Address">As it was typed.</param>
/// <param name="Tls">The folder of certificates, or null or empty.</param>
internal sealed record ClusterChoice(string Address, string? Tls)
{
    public const double UsualWaitSeconds = 10, UsualRangeSeconds = 1;

    public double WaitSeconds { get; init; } = UsualWaitSeconds;

    public double RangeSeconds { get; init; } = UsualRangeSeconds;

    /// <summary>The version, and a hash of the code that is not sent to workers and could change a digit or a message.</summary>
    public static string Build
    {
        get
        {
            Type[] parts = [typeof(Model), typeof(Kernel.Simulation), typeof(PoissonPlatform.Studies.Trial), typeof(Coordinator),
                typeof(Origin)];
            var hash = SHA256.HashData([.. parts.SelectMany(part => part.Module.ModuleVersionId.ToByteArray())]);
            return $"{Origin.Version}+{Convert.ToHexStringLower(hash)[..12]}";
        }
    }

    /// <exception cref="ModelException">The address or the certificates are wrong.</exception>
    public NodeSettings Settings() =>
        new(ClusterAddress.Parse(Address, Environment.GetEnvironmentVariable("POISSON_REDISPASSWORD")), Build)
        {
            Credentials = string.IsNullOrEmpty(Tls) ? null : new(Tls),
            Warn = Messages.Warning,
        };
}
