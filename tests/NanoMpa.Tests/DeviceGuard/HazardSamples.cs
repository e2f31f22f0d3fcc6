namespace NanoMpa.Tests;

/// <summary>Code for the guard to read, never to run. Each class's Round stands for the per-round path.</summary>
internal static class HazardSamples
{
    internal static class GenericClass
    {
        public static int Round(List<int> levels) => levels.Count;
    }

    internal static class GenericMethod
    {
        public static int Round() => Zero<int>();

        private static int Zero<T>() => 0;
    }

    internal static class DoubleField
    {
        public static readonly double[] Gains = new double[8];

        public static int Round() => 0;
    }

    internal static class PassingFloat
    {
        public static int Round(int level) => (int)(level * 0.5f);
    }

    internal static class UIntParameter
    {
        public static int Round(uint word) => (int)word >> 4;
    }

    internal static class PassingULong
    {
        public static long Round(long word) => (long)((ulong)word >> 4);
    }

    internal static class UnsignedWidening
    {
        public static long Round(ushort scale, int gain) => ((long)scale * gain) >> 16;
    }

    internal static class Matrix
    {
        public static int Round(int[,] gains) => gains[0, 0];
    }

    internal static class CheckedSum
    {
        public static int Round(int a, int b) => checked(a + b);
    }

    internal static class InitialiserThroughACall
    {
        private static readonly int First = Harmless.At(0);

        public static int Round() => First;
    }

    internal static class NewArray
    {
        public static int Round() => Buffer().Length;

        private static byte[] Buffer() => new byte[16];
    }

    internal static class Boxing
    {
        public static object Round(int level) => level;
    }

    internal static class Text
    {
        public static string Round(string a, string b) => a + b;
    }

    internal static class Literal
    {
        public static string Round() => "+OK";
    }

    internal static class StructLocal
    {
        public static int Round(int level)
        {
            TimeSpan span = default;
            return span.Days + level;
        }
    }

    internal abstract class NewInAnOverride
    {
        public object? Round() => Step();

        protected abstract object? Step();

        internal sealed class Careless : NewInAnOverride
        {
            protected override object? Step() => new();
        }
    }

    internal static class NewBehindAnInterface
    {
        internal interface IStep
        {
            object Take();
        }

        public static object Round(IStep step) => step.Take();

        internal sealed class Careless : IStep
        {
            object IStep.Take() => new();
        }
    }

    internal static class Harmless
    {
        private static readonly int[] Table = { 1, 2, 3, 4 };
        private static readonly int Last = At(3);

        public static int At(int i) => Table[i];

        public static byte[] AtStartUp() => new byte[16];

        public static long Round(byte[] bytes, DayOfWeek day) => day is DayOfWeek.Monday or DayOfWeek.Tuesday
            ? throw new InvalidOperationException("A fault may allocate.")
            : ((long)BitConverter.ToInt32(bytes, 0) * Last) >> bytes[4];
    }
}
