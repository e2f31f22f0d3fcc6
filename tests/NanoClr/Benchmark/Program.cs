using System;
using NanoMpa.Core;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Benchmarks
{
    /// <summary>
    /// The benchmark's side on nanoCLR, which passes a program no arguments. So it is built twice: once to have its instructions
    /// counted, and once to fill the heap, which would take too long while they are.
    /// </summary>
    internal static class Program
    {
        // It keeps a board alive while the heap is measured.
        private static object? _held;

        public static void Main()
        {
            // nanoCLR prints nothing for an exception that leaves Main.
            try
            {
#if COUNTED
                RunBetweenMarks();
#else
                Console.WriteLine(Allocates() ? "A round allocates." : "No round allocates.");
#endif
            }
            catch (Exception fault)
            {
                Console.WriteLine(fault.GetType().Name + ": " + fault.Message);
            }
        }

        // Reading the clock is the mark at which valgrind writes down its count. JudgeCounts reads those and these lines.
        private static void RunBetweenMarks()
        {
            foreach (Case each in Case.All())
            {
                // The first cycle holds the start of the call.
                each.Workload.Prepare();
                each.Workload.Run();

                each.Workload.Prepare();
                _ = DateTime.UtcNow;
                each.Workload.Run();
                _ = DateTime.UtcNow;
                Console.WriteLine(
                    "Ran;" + each.Name + ";" + Workload.Cycle + ";" + each.Recorded.ToString("F2") + ";" + each.Goal);
            }

            Console.WriteLine("Ran all.");
        }

        private static bool Allocates()
        {
            Case[] cases = Case.All();
            var boards = new Workload[BoardPair.Kinds];
            var held = new string[BoardPair.Kinds];
            for (int kind = 0; kind < boards.Length; kind++)
            {
                boards[kind] = new BoardTicks(kind);
                held[kind] = HeldKilobytes(kind, Role.Handset).PadLeft(10) + HeldKilobytes(kind, Role.Base).PadLeft(8);
            }

            var heap = new SmallHeap();
            Console.WriteLine("Whole boards        handset kB base kB");
            bool allocates = false;
            for (int kind = 0; kind < boards.Length; kind++)
            {
                Console.WriteLine(BoardPair.Name(kind).PadRight(20) + held[kind]);
                allocates |= Allocates(heap, BoardPair.Name(kind), boards[kind]);
            }

            foreach (Case each in cases)
            {
                allocates |= Allocates(heap, each.Name, each.Workload);
            }

            return allocates;
        }

        private static bool Allocates(SmallHeap heap, string name, Workload workload)
        {
            bool allocates = heap.IsUsedBy(workload);
            Console.Write(allocates ? "Allocates: " + name + "\n" : "");
            return allocates;
        }

        // The room that a board takes, against that of an array whose size is known.
        private static string HeldKilobytes(int kind, Role role)
        {
            const int KnownKilobytes = 100;
            _held = null;
            int room = SmallHeap.Room();
            _held = new byte[1000 * KnownKilobytes];
            int known = room - SmallHeap.Room();
            _held = BoardPair.NewStation(kind, role, null!);
            return ((double)KnownKilobytes * (room - SmallHeap.Room()) / known).ToString("F1");
        }
    }
}
