namespace PoissonPlatform;

/// <summary>Finds files of the repository, and the public suites that may lie beside it.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot();

    public static string SharedData { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data"));

    public static string File(string relative) => Path.Combine(Root, relative);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "PoissonPlatform.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests are not inside a checkout.");
        return folder.FullName;
    }
}
