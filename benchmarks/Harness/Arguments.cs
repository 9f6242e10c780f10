namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>The command line. With no names, <see cref="Chosen"/> is empty.</summary>
internal sealed record Arguments(ImmutableArray<IBenchmark> Chosen, bool Quick, bool Write, string? Program)
{
    /// <summary>Another build, against which the workloads are timed in place of C++.</summary>
    public string? Against { get; private init; }

    /// <summary>Prints the usage, and gives null, if the words are wrong.</summary>
    public static Arguments? Parse(string[] words, IBenchmark[] all)
    {
        var (quick, write, program, names) = (false, false, (string?)null, new HashSet<string>());
        string? against = null;
        for (var i = 0; i < words.Length; i++)
        {
            if (words[i] == "--quick") quick = true;
            else if (words[i] == "--write") write = true;
            else if (words[i] == "--program" && i + 1 < words.Length) program = Path.GetFullPath(words[++i]);
            else if (words[i] == "--against" && i + 1 < words.Length) against = Path.GetFullPath(words[++i]);
            else names.Add(words[i]);
        }

        var tables = all.GroupBy(benchmark => benchmark.Table.Name, benchmark => benchmark.Name).ToList();
        var mistake = names.Except(tables.SelectMany(table => table.Append(table.Key))).FirstOrDefault() is { } unknown
            ? unknown == "--help" ? "Measures Poisson, and prints Markdown." : $"'{unknown}' is no benchmark, table or option."
            : quick && write ? "--write takes the full protocol, so it does not go with --quick." : null;
        ImmutableArray<IBenchmark> chosen = [.. all.Where(one => names.Contains(one.Name) || names.Contains(one.Table.Name))];
        if (against is not null && chosen.FirstOrDefault(one => one is not Ratios.Workload) is { } other)
            mistake ??= $"--against times workloads, and '{other.Name}' is not one.";
        if (mistake is null) return new(chosen, quick, write, program) { Against = against };

        Console.Error.WriteLine($"""
            {mistake}

            Usage: dotnet run -c Release --project benchmarks -- [--quick | --write] [--program PATH] [--against PATH] [NAME]...
              --quick         Short rounds, to try things out.
              --write         Put the rows into docs/figures.md.
              --program PATH  Measure this poisson, and publish none.
              --against PATH  Time the workloads against that other poisson, and not against C++.
              NAME            A table or a benchmark. With none, all but the extras run.
            """);
        foreach (var table in tables) Console.Error.WriteLine($"    {table.Key}: {string.Join(", ", table)}");
        return null;
    }
}
