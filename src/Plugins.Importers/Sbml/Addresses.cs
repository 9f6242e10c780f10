namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>The names of SBML's namespaces and symbols. They are compared, and never fetched.</summary>
internal static class Addresses
{
    public const string Sbml = "http://www.sbml.org/sbml/";
    public const string Core = Sbml + "level3/version2/core";
    public const string Distrib = Sbml + "level3/version1/distrib/version1";
    public const string Symbols = Sbml + "symbols/";
    public const string Distributions = Symbols + "distrib/";
    public const string MathMl = "http://www.w3.org/1998/Math/MathML";

    /// <summary>Our own annotations, with their version.</summary>
    public const string Poisson = PoissonAnyVersion + "1";
    public const string PoissonAnyVersion = "urn:poisson:sbml:";

    /// <summary>The functions over a whole replication, which only our annotations may call.</summary>
    public const string PoissonFunctions = Poisson + ":";
}
