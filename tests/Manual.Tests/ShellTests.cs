using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace PoissonPlatform.Manual.Tests;

/// <summary>Follows each page as a reader would: saves its files, runs its commands, and compares what they print.</summary>
public partial class ShellTests
{
    // Builds, containers and clusters take minutes or other machines, and the papers are rerun by the studies' own tests.
    private static readonly string[] Elsewhere = ["dotnet ", "npm ", "docker ", "certify.sh", "--cluster", "poisson reproduce"];

    // A command whose output is not shown gets a smaller size, by the first of these that it holds.
    private static readonly (string Holds, string Size)[] Smaller =
    [
        ("--by particles", "--particles 10 --iterations 20"),
        ("poisson fit", "--bootstrap 40"),
        ("poisson sensitivity", "-n 4 --points 20"),
        ("poisson optimise", "-n 20 --confirm 50"),
        ("poisson steady", ""),
        ("poisson exact examples/sir.pos", "--set S=100"),
        ("poisson exact", ""),
        ("", "-n 200"),
    ];

    public static TheoryData<string> Pages => Page.With(CanRun);

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Every_command_succeeds_and_prints_what_the_page_shows(string page)
    {
        using var shell = new Shell();
        var blocks = new Page(page).Blocks;
        foreach (var (index, block) in blocks.Index())
        {
            if (block.File != "") shell.Save(block.File, block.Text);
            if (!CanRun(block)) continue;
            var shown = blocks.ElementAtOrDefault(index + 1) is { Language: "output" } next ? next.Lines : [];
            var printed = await shell.Run(OnAFreePort(string.Join('\n', block.Lines.Select(line => Tamed(line, shown is [])))));
            Assert.All(shown.Where(line => line != "..."),
                line => Assert.Contains(Shape(line), Shape(printed), StringComparison.Ordinal));
        }
    }

    private static bool CanRun(Block block) =>
        block.Language == "sh" && !Elsewhere.Any(word => block.Text.Contains(word, StringComparison.Ordinal));

    private static string Tamed(string line, bool mayShrink)
    {
        if (!Simulating().IsMatch(line)) return line;
        var command = line.Split(" #")[0].Replace(" 1e6", " 1e4", StringComparison.Ordinal);
        if (command.Split(' ') is var words && words[1] != "exact" && !words.Contains("--seed")) command += " --seed 1";
        return mayShrink && !command.Contains(" -n ", StringComparison.Ordinal)
            ? $"{command} {Smaller.First(rule => command.Contains(rule.Holds, StringComparison.Ordinal)).Size}"
            : command;
    }

    private static string OnAFreePort(string script)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return script.Replace("poisson serve", "poisson serve --urls http://127.0.0.1:5080", StringComparison.Ordinal)
            .Replace("127.0.0.1:5080", $"{socket.LocalEndPoint}", StringComparison.Ordinal);
    }

    // Digits follow the generator, and the widths of columns and the breaks of lines follow the digits.
    private static string Shape(string text) => Blank().Replace(Number().Replace(text, "#"), " ").Trim();

    [GeneratedRegex("^poisson (run|exact|bias|compare|step|steady|sweep|sensitivity|optimise|fit) ")]
    private static partial Regex Simulating();

    [GeneratedRegex(@"(< ?)?-?\d+([.,]\d+)*(e-?\d+)?( m?s\b)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"[\s\p{IsBlockElements}]+")]
    private static partial Regex Blank();
}
