using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace PoissonPlatform.Cluster;

/// <summary>A node's certificate, and the authority that must have signed every other node's. No other root is trusted.</summary>
internal sealed class Credentials
{
    private static readonly string[] ServerAndClient = ["1.3.6.1.5.5.7.3.1", "1.3.6.1.5.5.7.3.2"];
    private readonly X509Certificate2Collection authorities = [];

    /// <summary>Reads the PEM files <c>ca.crt</c>, <c>tls.crt</c> and <c>tls.key</c> of a folder.</summary>
    /// <exception cref="ModelException">One is missing or wrong, or they do not belong together.</exception>
    public Credentials(string folder)
    {
        ModelException Mistake(string cause) => new($"--cluster-tls {folder}: {cause}");
        string Find(string name) => Path.Combine(folder, name) is var path && File.Exists(path)
            ? path
            : throw Mistake($"there is no {name}. The folder must hold ca.crt, tls.crt and tls.key.");
        try
        {
            authorities.ImportFromPemFile(Find("ca.crt"));
            using var pem = X509Certificate2.CreateFromPemFile(Find("tls.crt"), Find("tls.key"));

            // Windows cannot use a key for TLS that has only ever been in memory.
            Own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception fault)
            when (fault is CryptographicException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            throw Mistake($"the certificates cannot be read. {fault.Message}");
        }

        if (authorities.Count == 0) throw Mistake("ca.crt holds no PEM certificate.");
        if (Objection(Own) is { } objection) throw Mistake($"tls.crt will not do, because {objection}.");
    }

    public X509Certificate2 Own { get; }

    public X509ChainPolicy Policy()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }

    // Nodes come and go at any address, so it is the signature that admits one, and not a name.
    public void Configure(TlsOptions tls, Action<string> rejected)
    {
        (tls.LocalCertificate, tls.HandshakeTimeout) = (Own, TimeSpan.FromSeconds(30));
        tls.ClientCertificateMode = tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = "poisson";
        tls.RemoteCertificateValidation = (certificate, _, _) =>
        {
            if (Objection(certificate) is not { } objection) return true;
            rejected($"the certificate '{certificate.Subject}' was rejected, because {objection}");
            return false;
        };
    }

    private string? Objection(X509Certificate2 certificate)
    {
        using var chain = new X509Chain { ChainPolicy = Policy() };
        foreach (var use in ServerAndClient) chain.ChainPolicy.ApplicationPolicy.Add(new(use));
        if (chain.Build(certificate)) return null;
        return chain.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, one) => all | one.Status) switch
        {
            X509ChainStatusFlags.NotTimeValid => "it or its authority has expired, or is not yet valid",
            X509ChainStatusFlags.NotValidForUsage => "it is not for both serverAuth and clientAuth",
            _ => "the authority in ca.crt did not sign it",
        };
    }
}
