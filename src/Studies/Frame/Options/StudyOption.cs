using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies;

/// <summary>One option of a study, described for a command line, an API or a form.</summary>
internal sealed class StudyOption
{
    private StudyOption(PropertyInfo property, OptionAttribute declared, object defaults)
    {
        (Property, Declared) = (property, declared);
        var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        IsRepeated = type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ImmutableArray<>);
        ItemType = IsRepeated ? type.GenericTypeArguments[0] : type;
        Key = JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);
        Choices = ItemType.IsEnum ? [.. Enum.GetNames(ItemType).Select(JsonNamingPolicy.KebabCaseLower.ConvertName)] : [];
        Default = Kind == OptionKind.Switch || !Items(defaults).Any() ? null : string.Join(',', Items(defaults).Select(Word));
    }

    /// <summary>Its key in JSON.</summary>
    public string Key { get; }

    /// <summary>Its flag on the command line, which also names it in messages.</summary>
    public string Flag => "--" + Key.Replace('_', '-');

    /// <summary>Its help, bounds and the rest, as declared.</summary>
    public OptionAttribute Declared { get; }

    /// <summary>What it holds.</summary>
    public OptionKind Kind =>
        ItemType == typeof(bool) ? OptionKind.Switch
        : ItemType == typeof(int) || ItemType == typeof(long) ? OptionKind.Whole
        : ItemType == typeof(double) ? OptionKind.Number
        : ItemType == typeof(Model) ? OptionKind.Model
        : ItemType == typeof(ModelFile) ? OptionKind.File
        : ItemType.IsEnum ? OptionKind.Choice : OptionKind.Text;

    /// <summary>Whether it takes several values.</summary>
    public bool IsRepeated { get; }

    /// <summary>The words that a choice allows.</summary>
    public ImmutableArray<string> Choices { get; }

    /// <summary>Its default as it would be typed, if it has one.</summary>
    public string? Default { get; }

    internal PropertyInfo Property { get; }

    internal Type ItemType { get; }

    /// <summary>The options that a record declares, in written order.</summary>
    public static ImmutableArray<StudyOption> Of<TOptions>() where TOptions : class, new() => Cache<TOptions>.Options;

    internal ModelException Mistake(string cause) => new($"{Flag}: {cause}");

    internal void Check(object options)
    {
        if (Declared.Required && !Items(options).Any()) throw new ModelException($"{Flag} is missing. {Declared.Help}");
        if (Kind is not (OptionKind.Whole or OptionKind.Number)) return;
        foreach (var number in Items(options).Select(item => Convert.ToDouble(item, CultureInfo.InvariantCulture)))
        {
            if (!(number >= Declared.Min))
                throw Mistake($"{Say.Number(number, 12)} must be at least {Say.Number(Declared.Min, 12)}.");
            if (number > Declared.Max) throw Mistake($"{Say.Number(number, 12)} must be at most {Say.Number(Declared.Max, 12)}.");
        }
    }

    private static string? Word(object item) =>
        item is Enum ? JsonNamingPolicy.KebabCaseLower.ConvertName(item.ToString()!)
        : item is double number ? Say.Number(number, 12) : Convert.ToString(item, CultureInfo.InvariantCulture);

    private IEnumerable<object> Items(object options) => Property.GetValue(options) switch
    {
        null => [],
        IEnumerable several when IsRepeated => several.Cast<object>(),
        var one => [one],
    };

    private static class Cache<TOptions> where TOptions : class, new()
    {
        public static readonly ImmutableArray<StudyOption> Options =
        [
            .. from property in typeof(TOptions).GetProperties()
               let declared = property.GetCustomAttribute<OptionAttribute>()
               where declared is not null
               orderby property.DeclaringType != typeof(TOptions), property.MetadataToken
               select new StudyOption(property, declared, new TOptions()),
        ];
    }
}
