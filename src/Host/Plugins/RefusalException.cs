using System.Reflection;

namespace PoissonPlatform.Host.Plugins;

/// <summary>
/// A bundle cannot be served. It carries text only, because a plugin's own exception would keep the plugin in memory.
/// </summary>
internal sealed class RefusalException(string reason) : Exception(reason)
{
    /// <summary>Runs a plugin's code, and turns whatever it throws into a refusal that says what was being done.</summary>
    public static T Guard<T>(string what, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception fault) when (fault is not RefusalException)
        {
            while (fault is TargetInvocationException or TypeInitializationException && fault.InnerException is { } cause)
                fault = cause;
            var hint = fault is TypeLoadException or ReflectionTypeLoadException or MissingMemberException
                ? " It may have been built against other contracts than this host's."
                : "";
            throw new RefusalException($"{what} threw {fault.GetType().Name}: {fault.Message.Trim()}{hint}");
        }
    }
}
