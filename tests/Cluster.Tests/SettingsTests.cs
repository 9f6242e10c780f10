using System.Net;
using PoissonPlatform.Cluster.Tests.Rig;

namespace PoissonPlatform.Cluster.Tests;

/// <summary>These look at settings alone. Nothing is bound or dialled.</summary>
[Collection(nameof(Cluster))]
public sealed class SettingsTests : IDisposable
{
    private readonly Site site = new();

    [Theory]
    [InlineData("redis://192.0.2.1:6379", null)]
    [InlineData("rediss://redis.example", null)]
    [InlineData("redis://localhost.example", null)]
    [InlineData("redis://[2001:db8::1]", null)]
    [InlineData("redis://127.0.0.1", "192.0.2.7")]
    public void Beyond_loopback_a_node_needs_certificates(string cluster, string? address)
    {
        var settings =
            new NodeSettings(ClusterAddress.Parse(cluster), "") { Address = address is null ? null : IPAddress.Parse(address) };
        Assert.Contains("mutual TLS", Assert.Throws<ModelException>(settings.Check).Message, StringComparison.Ordinal);
        (settings with { Credentials = new(new Authority("ours").Issue(site["node"])) }).Check();
    }

    [Theory]
    [InlineData("local", "local")]
    [InlineData("local:4000", "local:4000")]
    [InlineData("redis://LocalHost", "redis://localhost:6379")]
    [InlineData("redis://me:p%40ss@127.0.0.2:7000/3", "redis://127.0.0.2:7000/3")]
    [InlineData("redis://[::1]:7000/", "redis://[::1]:7000")]
    public void On_loopback_it_needs_none_and_its_address_is_shown_without_the_password(string typed, string shown)
    {
        new NodeSettings(ClusterAddress.Parse(typed), "").Check();
        Assert.Equal(shown, ClusterAddress.Parse(typed).ToString());
    }

    [Theory]
    [InlineData("")]
    [InlineData("127.0.0.1:6379")]
    [InlineData("http://127.0.0.1")]
    [InlineData("redis://127.0.0.1:99999")]
    [InlineData("redis://127.0.0.1/first")]
    [InlineData("local:0")]
    public void A_wrong_address_is_answered_with_a_right_one(string typed) =>
        Assert.Contains("such as redis://", Assert.Throws<ModelException>(() => ClusterAddress.Parse(typed)).Message,
            StringComparison.Ordinal);

    [Fact]
    public void Certificates_that_cannot_work_are_refused_with_the_cause()
    {
        static string Cause(string folder) => Assert.Throws<ModelException>(() => new Credentials(folder)).Message;
        string WithTheirs(string file)
        {
            var folder = new Authority("ours").Issue(site[$"with-{file}"]);
            File.Copy(Path.Combine(new Authority("theirs").Issue(site["theirs"]), file), Path.Combine(folder, file),
                overwrite: true);
            return folder;
        }

        Assert.Contains("there is no ca.crt", Cause(site["elsewhere"]), StringComparison.Ordinal);
        Assert.Contains("expired", Cause(new Authority("ours").Issue(site["old"], days: -1)), StringComparison.Ordinal);
        Assert.Contains("did not sign it", Cause(WithTheirs("ca.crt")), StringComparison.Ordinal);
        Assert.Contains("cannot be read", Cause(WithTheirs("tls.key")), StringComparison.Ordinal);
    }

    public void Dispose() => site.Dispose();
}
