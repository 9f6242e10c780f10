using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>One way to give a distribution's arguments, such as a shape and a scale.</summary>
internal abstract class Form(Slot[] slots)
{
    public Slot[] Slots => slots;

    public static Form Of<T>(Slot a, Func<double, double, double, T> make) where T : struct, IShape => new Form<T>([a], make);

    public static Form Of<T>(Slot a, Slot b, Func<double, double, double, T> make) where T : struct, IShape =>
        new Form<T>([a, b], make);

    public abstract Law Bind(int[] positions);
}

/// <summary>A form, with the way from its arguments to a shape.</summary>
internal sealed class Form<T>(Slot[] slots, Func<double, double, double, T> make) : Form(slots) where T : struct, IShape
{
    public override Law Bind(int[] positions) => new Bound(Slots, positions, make);

    private sealed class Bound(Slot[] slots, int[] positions, Func<double, double, double, T> make) : Law
    {
        private readonly int first = positions[0];
        private readonly int second = positions[Math.Min(1, positions.Length - 1)];
        private readonly int third = positions[^1];

        public override int Arity => slots.Length;

        public override string? Refuse(ReadOnlySpan<double> values)
        {
            for (var i = 0; i < slots.Length; i++)
            {
                if (slots[i].Refuse(values[positions[i]]) is { } refusal) return refusal;
            }

            return Shape(values).Refusal;
        }

        public override double Cdf(ReadOnlySpan<double> values, double x) => Shape(values).Cdf(x);

        public override double Survival(ReadOnlySpan<double> values, double x) => Shape(values).Survival(x);

        public override double Quantile(ReadOnlySpan<double> values, double level) => Shape(values).Quantile(level);

        public override double Mean(ReadOnlySpan<double> values) => Shape(values).Mean;

        public override double Variance(ReadOnlySpan<double> values) => Shape(values).Variance;

        public override int Phases(ReadOnlySpan<double> values) => Shape(values).Phases;

        public override double Draw(ReadOnlySpan<double> values, RandomStream stream) => Shape(values).Draw(stream);

        // Only optimised code leaves the shape unboxed.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Fill(ReadOnlySpan<double> values, RandomStream stream, Span<double> draws)
        {
            var shape = Shape(values);
            if (T.Inverts) stream.Uniforms(draws);
            if (shape is IBatchShape) ((IBatchShape)shape).Fill(stream, draws);
            else foreach (ref var draw in draws) draw = T.Inverts ? shape.Quantile(draw) : shape.Draw(stream);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Draws(ReadOnlySpan<double> values, ISampler sampler, StreamColumn streams, Span<double> draws)
        {
            var shape = Shape(values);
            draws = draws[..streams.Length];
            if (shape is IBatchShape && draws.Length > 1)
            {
                ((IBatchShape)shape).Draws(sampler, streams, draws);
                return;
            }

            if (T.Inverts)
            {
                streams.Uniforms(draws);
                foreach (ref var draw in draws) draw = shape.Quantile(draw);
                return;
            }

            for (var lane = 0; lane < draws.Length; lane++)
            {
                var stream = streams[lane];
                draws[lane] = shape.Draw(new(streams.Generator, sampler, ref stream));
                streams[lane] = stream;
            }
        }

        private T Shape(ReadOnlySpan<double> values) => make(values[first], values[second], values[third]);
    }
}
