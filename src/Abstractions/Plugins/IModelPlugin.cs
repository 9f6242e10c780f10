namespace PoissonPlatform;

/// <summary>Offers a model under the plugin's name.</summary>
public interface IModelPlugin : IPlugin
{
    /// <summary>The model.</summary>
    Model Build();
}
