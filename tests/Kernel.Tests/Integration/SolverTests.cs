using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Persistence;
using static PoissonPlatform.Kernel.Tests.Integration.Equations;

namespace PoissonPlatform.Kernel.Tests.Integration;

public class SolverTests
{
    private static readonly Tolerance Tight = new(1e-10, 1e-14);

    [Theory]
    [InlineData("euler", 1, 1)]
    [InlineData("rk4", 4, 3)]
    [InlineData("dormand-prince", 5, 4)]
    [InlineData("radau", 5, 3)]
    public void One_step_and_its_dense_output_have_the_published_order(string method, int order, int denseOrder)
    {
        var (coarse, fine) = (StepErrors(method, 0.08), StepErrors(method, 0.04));
        Assert.Equal(order + 1, Math.Log2(coarse.End / fine.End), 0.35);
        Assert.Equal(denseOrder + 1, Math.Log2(coarse.Inside / fine.Inside), 0.35);
    }

    [Fact]
    public void Euler_gives_the_digits_of_the_plain_recurrence()
    {
        var plain = 1.0;
        for (var k = 0; k < 70; k++) plain += 0.1 * (plain * Math.Cos(k / 10.0));
        Assert.Equal(plain, Run(From(new Euler(Wave, 1, 0, 0.1), 1), 7)[0]);
    }

    [Fact]
    public void A_fixed_step_that_was_cut_short_returns_to_the_lattice()
    {
        var solver = From(new Euler(Wave, 1, 0, 0.25), 1);
        solver.Step(0.1);
        solver.Step(9);
        Assert.Equal(0.25, solver.Time);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Robertson_meets_its_published_values(bool alwaysStiff)
    {
        // Hairer and Wanner's test problem, at t = 40 and t = 1e11.
        var system = Robertson;
        var solver = From(new AdaptiveSolver(system, 3, Tight with { Absolute = 1e-20 }, alwaysStiff), 1, 0, 0);
        Assert.Equal(0.7158270687, Run(solver, 40)[0], 1e-9);
        Assert.Equal(1, Run(solver, 1e11)[0] / 0.2083340149701255e-7, 1e-7);
        Assert.InRange(system.Evaluations, 1, 60_000);
    }

    [Fact]
    public void Van_der_Pol_switches_both_ways_and_meets_its_published_value()
    {
        var (system, switches, wasStiff) = (VanDerPol, 0, false);
        var solver = From(new AdaptiveSolver(system, 2, Tolerance.Default), 2, 0);
        Run(solver, 2000, () => (switches, wasStiff) = (switches + (solver.IsStiff == wasStiff ? 0 : 1), solver.IsStiff));
        Assert.Equal(1.706167732170469, solver.State[0], 1e-6);
        Assert.InRange(switches, 5, 9);
        Assert.InRange(system.Evaluations, 1, 30_000);
    }

    [Fact]
    public void A_stiff_path_is_right_between_steps_too()
    {
        var system = new Equations((t, y, f) => f[0] = Math.Cos(t) - 1e6 * (y[0] - Math.Sin(t)));
        var solver = From(new AdaptiveSolver(system, 1, Tolerance.Default), 0);
        Run(solver, 20, () =>
        {
            var time = solver.Arc.End - 0.6 * (solver.Arc.End - solver.Arc.Start);
            Assert.Equal(Math.Sin(time), solver.Arc.Read(time, 0), 1e-7);
        });
        Assert.InRange(system.Evaluations, 1, 20_000);
    }

    [Fact]
    public void A_stiff_system_of_356_components_is_solved_to_a_tight_tolerance()
    {
        // Diffusion along a line with cold ends: each sine mode decays at a known rate.
        const int n = 356;
        var system = new Equations((_, y, f) =>
        {
            for (var i = 0; i < n; i++) f[i] = 1e4 * ((i > 0 ? y[i - 1] : 0) - 2 * y[i] + (i < n - 1 ? y[i + 1] : 0));
        });
        static double Mode(int m, int i, double t) =>
            Math.Sin(m * Math.PI * (i + 1) / (n + 1)) * Math.Exp(-4e4 * t * Math.Pow(Math.Sin(m * Math.PI / (2 * n + 2)), 2));
        double[] start = [.. Enumerable.Range(0, n).Select(i => Mode(1, i, 0) + Mode(300, i, 0))];
        var end = Run(From(new AdaptiveSolver(system, n, new(1e-10, 1e-10)), start), 3);
        for (var i = 0; i < n; i++) Assert.Equal(Mode(1, i, 3), end[i], 1e-9);
        Assert.InRange(system.Evaluations, 1, 15_000);
    }

    [Fact]
    public void A_restart_keeps_the_step_size()
    {
        var system = Wave;
        var solver = From(new AdaptiveSolver(system, 1, Tolerance.Default), 1);
        for (var k = 1; k <= 1000; k++)
        {
            Run(solver, k * 0.01);
            solver.Restart(solver.Time);
        }

        Assert.Equal(Math.Exp(Math.Sin(10)), solver.State[0], 1e-10);
        Assert.InRange(system.Evaluations, 7000, 7030);
    }

    [Fact]
    public void A_replication_does_not_depend_on_the_one_before()
    {
        var solver = From(new AdaptiveSolver(VanDerPol, 2, Tolerance.Default), 2, 0);
        double[] first = [.. Run(solver, 900)];
        Assert.Equal(first, Run(From(solver, 2, 0), 900));
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(400)]
    public void A_restored_solver_goes_on_with_the_same_digits(double pause)
    {
        var (unbroken, resumed) = (From(new AdaptiveSolver(VanDerPol, 2, Tight), 2, 0), new AdaptiveSolver(VanDerPol, 2, Tight));
        Run(unbroken, pause);
        using var saved = new MemoryStream();
        unbroken.SaveOrRestore(new Snapshot(saved, restoring: false));
        saved.Position = 0;
        resumed.SaveOrRestore(new Snapshot(saved, restoring: true));
        Assert.Equal(Run(unbroken, 900), Run(resumed, 900));
    }

    [Fact]
    public void Steps_allocate_nothing()
    {
        var solver = From(new AdaptiveSolver(VanDerPol, 2, Tolerance.Default), 2, 0);
        Run(solver, 900);
        Assert.Equal(0, Allocations.Of(() =>
        {
            for (var end = solver.Time + 2000; solver.Time < end;) solver.Step(end);
        }));
    }

    [Fact]
    public void A_solution_that_blows_up_fails_at_its_pole_and_names_the_component()
    {
        var solver = From(new AdaptiveSolver(new Equations((_, y, f) => (f[0], f[1]) = (1, y[1] * y[1])), 2, Tight), 0, 1);
        while (solver.Step(2) == StepResult.Taken) Assert.True(solver.Time < 2);
        Assert.Equal(1, solver.Time, 1e-6);
        Assert.Equal(1, solver.Culprit);
    }

    // The worst of several starts, since an error's leading term vanishes at some.
    private static (double End, double Inside) StepErrors(string method, double h)
    {
        var errors = Enumerable.Range(0, 20).Select(i => StepErrors(method, 0.3 * i, h)).ToArray();
        return (errors.Max(e => e.End), errors.Max(e => e.Inside));
    }

    private static (double End, double Inside) StepErrors(string method, double start, double h)
    {
        var (y, arc) = (new[] { Math.Exp(Math.Sin(start)) }, new Arc(1));
        double[] slope = [y[0] * Math.Cos(start)];
        arc.Cover(start, start + h);
        if (method == "radau")
        {
            var radau = new Radau(Wave, 1, new(1e-13, 0));
            radau.Try(start, start + h, y, slope);
            radau.Trace(y, arc);
        }
        else if (method == "dormand-prince")
        {
            var pair = new DormandPrince(Wave, 1, Tight);
            pair.Try(start, start + h, y, slope);
            pair.Trace(y, slope, arc);
        }
        else
        {
            Solver solver = method == "euler" ? new Euler(Wave, 1, start, h) : new RungeKutta(Wave, 1, start, h);
            solver.State[0] = y[0];
            solver.Begin(start);
            solver.Step(9);
            arc = solver.Arc;
        }

        double Error(double time) => Math.Abs(arc.Read(time, 0) - Math.Exp(Math.Sin(time)));
        return (Error(arc.End), Error(start + 0.2 * h));
    }
}
