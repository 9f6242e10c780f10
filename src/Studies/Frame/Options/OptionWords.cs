using System.Globalization;
using System.Reflection;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies;

/// <summary>A study's options as a user gave them, and how this host finds the models and files that they stand for.</summary>
/// <param name="Given">The words for each <see cref="StudyOption.Key"/>. A switch is <c>true</c> or <c>false</c>.</param>
/// <param name="ReadModel">The model that a word stands for.</param>
/// <param name="ReadFile">The data file that a word stands for.</param>
internal sealed record OptionWords(
    IReadOnlyDictionary<string, string[]> Given, Func<string, Model> ReadModel, Func<string, ModelFile> ReadFile)
{
    /// <summary>The options record.</summary>
    /// <exception cref="ModelException">A key is unknown, or a value is missing or wrong.</exception>
    public TOptions Read<TOptions>() where TOptions : class, new()
    {
        var (declared, options) = (StudyOption.Of<TOptions>(), new TOptions());
        foreach (var (key, words) in Given.Where(pair => pair.Value.Length > 0))
        {
            var option = declared.FirstOrDefault(known => known.Key == key)
                ?? throw new ModelException(
                $"There is no option '{key}'.{Spelling.Suggest(key, declared.Select(known => known.Key))}");
            if (!option.IsRepeated && words.Length > 1) throw option.Mistake("it takes one value.");
            option.Property.SetValue(options, option.IsRepeated ? Several(option, words) : One(option, words[0]));
        }

        foreach (var option in declared) option.Check(options);
        return options;
    }

    private static object Whole(Type type, string word) =>
        Typed.Finite(word) is var number && double.IsInteger(number)
            && Math.Abs(number) <= (type == typeof(int) ? int.MaxValue : Limits.Count)
            ? Convert.ChangeType(number, type, CultureInfo.InvariantCulture)
            : throw new FormatException($"'{word}' is not a whole number of a workable size.");

    private static object Choice(StudyOption option, string word) =>
        option.Choices.IndexOf(word.Replace('_', '-'), StringComparer.OrdinalIgnoreCase) is >= 0 and var index
            ? Enum.GetValues(option.ItemType).GetValue(index)!
            : throw new FormatException(
            $"'{word}' is not one of {Say.List(option.Choices, "or")}.{Spelling.Suggest(word, option.Choices)}");

    private object Several(StudyOption option, string[] words)
    {
        var splits = option.ItemType == typeof(string)
            || option.Kind is OptionKind.Whole or OptionKind.Number or OptionKind.Choice;
        var all = splits ? [.. words.SelectMany(Typed.Split)] : words;
        var items = Array.CreateInstance(option.ItemType, all.Length);
        for (var i = 0; i < all.Length; i++) items.SetValue(One(option, all[i]), i);
        return typeof(ImmutableArray)
            .GetMethod(nameof(ImmutableArray.Create), 1, [Type.MakeGenericMethodParameter(0).MakeArrayType()])!
            .MakeGenericMethod(option.ItemType).Invoke(null, [items])!;
    }

    private object? One(StudyOption option, string word)
    {
        try
        {
            return option.Kind switch
            {
                OptionKind.Switch => bool.TryParse(word, out var on)
                    ? on
                    : throw new FormatException($"'{word}' is not true or false."),
                OptionKind.Whole => Whole(option.ItemType, word),
                OptionKind.Number => Typed.Finite(word),
                OptionKind.Choice => Choice(option, word),
                OptionKind.Model => ReadModel(word),
                OptionKind.File => ReadFile(word),
                _ when option.ItemType == typeof(string) => word,
                _ => option.ItemType.GetMethod("Parse", [typeof(string)])!.Invoke(
                    null, BindingFlags.DoNotWrapExceptions, null, [word], null),
            };
        }
        catch (FormatException mistake)
        {
            throw option.Mistake(mistake.Message);
        }
    }
}
