using PoissonPlatform.Charts;

namespace PoissonPlatform.Plugins.Exporters.Svg;

/// <summary>Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.</summary>
internal static class Palette
{
    public const string Ink = "#222", Muted = "#555", Grid = "#e6e6e6";

    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9"];

    public static string Of(Mark mark) => Colours[(uint)mark.Colour % Colours.Length];

    public static double Opacity(Mark mark) => mark switch
    {
        Ribbon => mark.Faint ? 0.15 : 0.3,
        Bars => mark.Faint ? 0.3 : 0.65,
        _ => mark.Faint ? 0.4 : 1,
    };
}
