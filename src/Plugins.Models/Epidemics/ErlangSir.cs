using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The epidemic with its infectious stage as compartments in series. With three it is <see cref="Siiir"/>.</summary>
public abstract class ErlangSir : LibraryModel
{
    private readonly int k;

    private protected ErlangSir(int k)
        : base($"sir_erlang{k}", $"An epidemic whose infectious stage is {k} compartments in series.", Papers.Consistency) =>
        this.k = k;

    private protected override void Declare(ModelBuilder m)
    {
        var (p, stay) = (m.Param("p", 0.0003), m.Param("T", 4));
        var s = m.Stock("S", 1000);
        var i = m.For(Dim(1, k), j => m.Stock("I", j == 1 ? 1 : 0));
        var r = m.Stock("R");
        m.Flow("infection", s >> i[1], p * s * Sum(i));
        m.For(Dim(1, k - 1), j => m.Flow("progress", i[j] >> i[j + 1], i[j] / (stay / k)));
        m.Flow("recovery", i[k] >> r, i[k] / (stay / k));
        m.Time(0, 1000, step: 0.05);
        m.StopWhen(Sum(i).Is(0));
        m.Output("size", 1000 - s);
    }
}

/// <summary>The model <c>sir_erlang2</c>.</summary>
public sealed class SirErlang2() : ErlangSir(2);

/// <summary>The model <c>sir_erlang5</c>.</summary>
public sealed class SirErlang5() : ErlangSir(5);

/// <summary>The model <c>sir_erlang10</c>.</summary>
public sealed class SirErlang10() : ErlangSir(10);
