using PoissonPlatform.Plugins.Samplers.Filters;

namespace PoissonPlatform.Plugins.Samplers.Tests.Filters;

public class SetBitsTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    [InlineData(0.5)]
    [InlineData(1)]
    public unsafe void The_list_names_every_set_bit_and_stays_within_its_room(double share)
    {
        const ushort Untouched = 9999;
        var random = new Random(1);
        for (var bytes = 1; bytes <= 64; bytes++)
        {
            ushort[] set = [.. Enumerable.Range(0, 8 * bytes).Where(_ => random.NextDouble() < share).Select(i => (ushort)i)];
            var bits = new byte[bytes];
            foreach (var place in set) bits[place / 8] |= (byte)(1 << place % 8);

            ushort[] list = [.. Enumerable.Repeat(Untouched, 8 * bytes + 32)];
            fixed (byte* from = bits)
            fixed (ushort* into = list)
                Assert.Equal(set, list[..(int)SetBits.List(from, bytes, into)]);
            Assert.All(list[^32..], value => Assert.Equal(Untouched, value));
        }
    }
}
