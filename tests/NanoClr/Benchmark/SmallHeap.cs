using System;
using System.Collections;

namespace NanoMpa.Benchmarks
{
    /// <summary>
    /// Shows whether work allocates. nanoCLR counts no allocations, but it collects only when the heap is full, and a collection
    /// clears a weak reference. So this fills the heap almost up, and sees whether such a reference outlives the work.
    /// </summary>
    internal sealed class SmallHeap
    {
        private const int BlockBytes = 16384;
        private const int FreeBlocks = 2;

        private readonly ArrayList _ballast = new() { Capacity = 4096 };
        private readonly int _objectsToFill;

        public SmallHeap()
        {
            try
            {
                while (true)
                {
                    _ballast.Add(new byte[BlockBytes]);
                }
            }
            catch (OutOfMemoryException)
            {
                for (int i = 0; i < FreeBlocks; i++)
                {
                    _ballast.RemoveAt(_ballast.Count - 1);
                }
            }

            AllocateUntilCollected();
            _objectsToFill = AllocateUntilCollected();
        }

        /// <summary>Runs enough rounds to fill the heap twice if each made one smallest object.</summary>
        public bool IsUsedBy(Workload workload)
        {
            AllocateUntilCollected();
            WeakReference canary = Canary();
            for (int rounds = 0; rounds < 2 * _objectsToFill; rounds += Workload.Cycle)
            {
                workload.Prepare();
                workload.Run();
            }

            return !canary.IsAlive;
        }

        // Made in a method of its own, so that no local keeps the target alive.
        private static WeakReference Canary() => new(new object());

        private static int AllocateUntilCollected()
        {
            int count = 0;
            for (WeakReference canary = Canary(); canary.IsAlive; count++)
            {
                _ = new object();
            }

            return count;
        }
    }
}
