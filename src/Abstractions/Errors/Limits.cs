namespace PoissonPlatform;

/// <summary>The sizes past which input is refused by name. Each is set well above real use.</summary>
public static class Limits
{
    /// <summary>Bytes in a model or data file.</summary>
    public static int FileBytes => 64 << 20;

    /// <summary>Cells in a data file.</summary>
    public static int SheetCells => 5_000_000;

    /// <summary>Levels of nesting in one expression. A long sum or product is one level.</summary>
    public static int ExpressionDepth => 200;

    /// <summary>Declarations in a model once its arrays are spelt out.</summary>
    public static int ArrayElements => 1_000_000;

    /// <summary>Terms in all of a model's expressions once its arrays are spelt out.</summary>
    public static int Terms => 20_000_000;

    /// <summary>Cells in one delay buffer: the longest stay over the step.</summary>
    public static int BufferCells => 1_000_000;

    /// <summary>Phases of an Erlang time that are each given a compartment.</summary>
    public static int ErlangPhases => 1000;

    /// <summary>Entities held at once by one queue, stage or stock of entities.</summary>
    public static int Entities => 10_000_000;

    /// <summary>Grid points times recorded names.</summary>
    public static int RecordedValues => 2_000_000;

    /// <summary>Grid points times recorded names, when each keeps its quantiles.</summary>
    public static int BandedValues => 200_000;

    /// <summary>States of a master equation, unless the study is given another limit.</summary>
    public static int MarkovStates => 2_000_000;

    /// <summary>Events that set each other off at one instant.</summary>
    public static int Cascade => 100_000;

    /// <summary>Steps and events in a replication with no end time, after which its stop condition counts as never met.</summary>
    public static long StepsWithoutEnd => 20_000_000;

    /// <summary>The largest count that is still exact, 2^53.</summary>
    public static double Count => 9007199254740992;
}
