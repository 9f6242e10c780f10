using System.Buffers;

namespace PoissonPlatform.Plugins.Exporters;

/// <summary>Gathers small writes and passes them on in blocks, so that an export of any length needs the same memory.</summary>
internal sealed class Spool(Stream output) : IBufferWriter<byte>
{
    private const int Block = 1 << 16;

    private readonly ArrayBufferWriter<byte> pending = new(2 * Block);

    public void Advance(int count) => pending.Advance(count);

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        if (pending.WrittenCount >= Block) Drain();
        return pending.GetMemory(sizeHint);
    }

    public void Put(char ascii)
    {
        GetSpan(1)[0] = (byte)ascii;
        Advance(1);
    }

    public void Flush()
    {
        Drain();
        output.Flush();
    }

    private void Drain()
    {
        output.Write(pending.WrittenSpan);
        pending.ResetWrittenCount();
    }
}
