namespace PoissonPlatform.Studies;

/// <summary>
/// Makes a property of an options record a flag (<c>--max-states</c>), a JSON key (<c>max_states</c>) and a field of a form.
/// Its type gives its <see cref="OptionKind"/>, and its initial value is the default.
/// </summary>
/// <param name="help">What it does, in a sentence. The default and the choices are added to it.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OptionAttribute(string help) : Attribute
{
    /// <summary>What it does.</summary>
    public string Help => help;

    /// <summary>What help shows in place of its value, such as <c>NAME=LOW:HIGH</c>.</summary>
    public string? Value { get; init; }

    /// <summary>Whether it must be given.</summary>
    public bool Required { get; init; }

    /// <summary>Whether the command line takes it as an optional argument after the model, and not as a flag.</summary>
    public bool Positional { get; init; }

    /// <summary>The least number allowed.</summary>
    public double Min { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest number allowed.</summary>
    public double Max { get; init; } = double.PositiveInfinity;
}

/// <summary>What an option holds. Each may be nullable, or repeated as an <see cref="ImmutableArray{T}"/>.</summary>
internal enum OptionKind
{
    /// <summary>A <see cref="bool"/>.</summary>
    Switch,

    /// <summary>An <see cref="int"/> or a <see cref="long"/>.</summary>
    Whole,

    /// <summary>A finite <see cref="double"/>.</summary>
    Number,

    /// <summary>
    /// A string, or a type with a static <c>Parse(string)</c> that throws <see cref="FormatException"/> with the cause.
    /// Repeated strings and numbers may be joined by commas.
    /// </summary>
    Text,

    /// <summary>A member of an enum.</summary>
    Choice,

    /// <summary>A <see cref="PoissonPlatform.Model"/>.</summary>
    Model,

    /// <summary>A <see cref="ModelFile"/> of data: a path on the command line, and the content itself over HTTP.</summary>
    File,
}
