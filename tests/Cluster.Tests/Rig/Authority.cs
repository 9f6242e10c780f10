using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace PoissonPlatform.Cluster.Tests.Rig;

/// <summary>A certificate authority made for one test.</summary>
internal sealed class Authority
{
    private readonly X509Certificate2 root;

    public Authority(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-10), DateTimeOffset.UtcNow.AddDays(10));
    }

    /// <summary>Fills a node's folder. It trusts this authority, and any others that are given.</summary>
    public string Issue(string folder, int days = 1, params Authority[] alsoTrusted)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={Path.GetFileName(folder)}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(
            new X509EnhancedKeyUsageExtension([new("1.3.6.1.5.5.7.3.1"), new("1.3.6.1.5.5.7.3.2")], false));
        using var issued = request.Create(root, DateTimeOffset.UtcNow.AddDays(-5), DateTimeOffset.UtcNow.AddDays(days),
            Guid.NewGuid().ToByteArray());
        Directory.CreateDirectory(folder);
        File.WriteAllLines(Path.Combine(folder, "ca.crt"),
            alsoTrusted.Prepend(this).Select(one => one.root.ExportCertificatePem()));
        File.WriteAllText(Path.Combine(folder, "tls.crt"), issued.ExportCertificatePem());
        File.WriteAllText(Path.Combine(folder, "tls.key"), key.ExportPkcs8PrivateKeyPem());
        return folder;
    }
}
