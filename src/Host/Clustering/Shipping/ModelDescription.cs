using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PoissonPlatform.Host.Clustering.Shipping;

/// <summary>
/// A model as bytes, between two processes of one build. It goes by reflection, so that no part added to the description is
/// forgotten, and makes only types of the contracts. A delegate is written as its place in a list that both sides have.
/// </summary>
internal static class ModelDescription
{
    private const int Absent = -1, New = -2;
    private static readonly Assembly Contracts = typeof(Model).Assembly;
    private static readonly ConcurrentDictionary<Type, PropertyInfo[]> Properties = [];

    /// <summary>The model's delegates, in an order that depends on the model alone.</summary>
    public static List<Delegate> CodeIn(Model model)
    {
        List<Delegate> code = [];
        new Writer(BinaryWriter.Null, found =>
        {
            code.Add(found);
            return 0;
        }).Write(model, typeof(Model));
        return code;
    }

    public static byte[] Write(Model model, List<Delegate> code)
    {
        var bytes = new MemoryStream();
        using (var output = new BinaryWriter(bytes)) new Writer(output, code.IndexOf).Write(model, typeof(Model));
        return bytes.ToArray();
    }

    public static Model Read(byte[] bytes, List<Delegate> code)
    {
        using var input = new BinaryReader(new MemoryStream(bytes));
        return (Model)new Reader(input, code).Read(typeof(Model))!;
    }

    private static PropertyInfo[] PropertiesOf(Type type) => Properties.GetOrAdd(type, _ =>
        [.. type.GetProperties().Where(one => one.CanWrite).OrderBy(one => one.Name, StringComparer.Ordinal)]);

    private static Type? ItemOf(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ImmutableArray<>) ? type.GenericTypeArguments[0] : null;

    private sealed class Writer(BinaryWriter output, Func<Delegate, int> placeOf)
    {
        // A part that is used twice stays one part.
        private readonly Dictionary<object, int> written = new(ReferenceEqualityComparer.Instance);

        public void Write(object? value, Type declared)
        {
            var mark = value is null ? Absent : written.GetValueOrDefault(value, New);
            output.Write7BitEncodedInt(mark - New);
            if (mark != New) return;
            switch (value)
            {
                case double number: output.Write(number); return;
                case bool truth: output.Write(truth); return;
                case int or long or Enum: output.Write7BitEncodedInt64(Convert.ToInt64(value, null)); return;
                case Delegate code: output.Write(placeOf(code)); return;
                case ICollection items when ItemOf(declared) is { } item:
                    output.Write(items.Count);
                    foreach (var one in items) Write(one, item);
                    return;
                case string text: output.Write(text); break;

                // The builder's own kinds of reference mean no more than a name.
                default: WritePart(value!, value is Reference ? typeof(Reference) : value!.GetType()); break;
            }

            written[value!] = written.Count;
        }

        private void WritePart(object part, Type type)
        {
            if (type.Assembly != Contracts) throw new NotSupportedException(
                $"A {type.Name} in a model cannot be sent to a worker.");
            Write(type.FullName, typeof(string));
            foreach (var property in PropertiesOf(type)) Write(property.GetValue(part), property.PropertyType);
        }
    }

    private sealed class Reader(BinaryReader input, List<Delegate> code)
    {
        private static readonly MethodInfo Freeze = typeof(ImmutableCollectionsMarshal).GetMethod("AsImmutableArray")!;
        private readonly List<object> read = [];

        public object? Read(Type declared)
        {
            var mark = input.Read7BitEncodedInt() + New;
            if (mark != New) return mark == Absent ? null : read[mark];
            var type = Nullable.GetUnderlyingType(declared) ?? declared;
            if (type == typeof(double)) return input.ReadDouble();
            if (type == typeof(bool)) return input.ReadBoolean();
            if (type.IsEnum) return Enum.ToObject(type, input.Read7BitEncodedInt64());
            if (type.IsPrimitive) return Convert.ChangeType(input.Read7BitEncodedInt64(), type, null);
            if (type.IsAssignableTo(typeof(Delegate))) return code[input.ReadInt32()];
            if (ItemOf(type) is { } item) return ReadItems(item);
            var value = type == typeof(string) ? input.ReadString() : ReadPart();
            read.Add(value);
            return value;
        }

        private object? ReadItems(Type item)
        {
            var items = Array.CreateInstance(item, input.ReadInt32());
            for (var i = 0; i < items.Length; i++) items.SetValue(Read(item), i);
            return Freeze.MakeGenericMethod(item).Invoke(null, [items]);
        }

        private object ReadPart()
        {
            var type = Contracts.GetType((string)Read(typeof(string))!, throwOnError: true)!;
            var part = RuntimeHelpers.GetUninitializedObject(type);
            foreach (var property in PropertiesOf(type)) property.SetValue(part, Read(property.PropertyType));
            return part;
        }
    }
}
