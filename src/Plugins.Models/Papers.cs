namespace PoissonPlatform.Plugins.Models;

/// <summary>The publications that the models follow.</summary>
internal static class Papers
{
    public const string Method = "Gustafsson (2000), Poisson Simulation, Simulation 74(5), 264-274";

    public const string Consistency =
        "Gustafsson and Sternad (2007), Bringing consistency to simulation of population models, Math. Biosci. 209, 361-385";

    public const string Bias = "Gustafsson and Sternad (2013), "
        + "When can a deterministic model of a population system reveal what will happen on average?";

    public const string Markov = "Gustafsson, Poisson Simulation outperforms Markov Simulation";

    public const string Guide = "Sternad and Gustafsson (2019), slides on A Guide to Population Modelling for Simulation";
}
