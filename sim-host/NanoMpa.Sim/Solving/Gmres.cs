using System.Runtime.CompilerServices;
using static System.Numerics.Tensors.TensorPrimitives;

namespace NanoMpa.Sim.Solving;

/// <summary>Saad and Schultz's GMRES, which solves A x = b by products with A alone.</summary>
/// <remarks>Math.NET's iterative solvers need A as a matrix of their own, which would be built anew for each system.</remarks>
internal sealed class Gmres(int size, CancellationToken stop)
{
    // The basis is dropped and begun again when it holds this many numbers, or this many vectors.
    private const int MostNumbers = 1 << 24, MostVectors = 1000;

    private readonly int _mostSteps = Math.Min(size, Math.Min(MostVectors, MostNumbers / size));
    private readonly List<double[]> _basis = [];

    /// <summary>Improves x until the residual's norm is under the tolerance, or until rounding stops it from falling.</summary>
    /// <param name="multiply">Writes A times its first argument to its second.</param>
    /// <param name="b">The right side.</param>
    /// <param name="x">A guess, and then the answer.</param>
    /// <param name="tolerance">For the residual's norm.</param>
    public void Solve(Action<double[], double[]> multiply, double[] b, double[] x, double tolerance)
    {
        for ((double last, bool isSolved) = (double.PositiveInfinity, false); !isSolved;)
        {
            double[] residual = Basis(0);
            multiply(x, residual);
            Subtract(b, residual, residual);
            double norm = Norm<double>(residual);
            if (!(norm > tolerance && norm < 0.999 * last))
            {
                return;
            }

            Divide(residual, norm, residual);
            last = norm;
            isSolved = Cycle(multiply, x, norm, tolerance);
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool Cycle(Action<double[], double[]> multiply, double[] x, double norm, double tolerance)
    {
        // Givens rotations keep the Hessenberg matrix triangular. The last of the right side is then the residual's norm.
        List<double[]> columns = [];
        List<(double Cos, double Sin)> turns = [];
        List<double> right = [norm];
        for (int j = 0; j < _mostSteps && Math.Abs(right[j]) > tolerance; j++)
        {
            stop.ThrowIfCancellationRequested();
            double[] next = Basis(j + 1), column = new double[j + 1];
            multiply(_basis[j], next);
            for (int i = 0; i <= j; i++)
            {
                column[i] = Dot<double>(next, _basis[i]);
                new Links(_basis[i]).AddTo(next, -column[i]);
            }

            for (int i = 0; i < j; i++)
            {
                ((double cos, double sin), double upper, double lower) = (turns[i], column[i], column[i + 1]);
                (column[i], column[i + 1]) = ((cos * upper) + (sin * lower), (cos * lower) - (sin * upper));
            }

            double rest = Norm<double>(next), pivot = double.Hypot(column[j], rest);
            if (!(pivot > 0))
            {
                break;
            }

            Multiply(next, 1 / rest, next);
            turns.Add((column[j] / pivot, rest / pivot));
            column[j] = pivot;
            columns.Add(column);
            right.Add(-turns[j].Sin * right[j]);
            right[j] *= turns[j].Cos;
        }

        for (int j = columns.Count - 1; j >= 0; j--)
        {
            double step = right[j] / columns[j][j];
            new Links(_basis[j]).AddTo(x, step);
            for (int i = 0; i < j; i++)
            {
                right[i] -= step * columns[j][i];
            }
        }

        return Math.Abs(right[^1]) <= tolerance;
    }

    private double[] Basis(int index)
    {
        if (index == _basis.Count)
        {
            _basis.Add(new double[size]);
        }

        return _basis[index];
    }
}
