using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace NanoMpa.Bench.Radio;

/// <summary>What an SX1262 draws with its DC-DC regulator, by Semtech's figures. A TCXO's own current is left out.</summary>
internal static class Supply
{
    public const double SleepMa = 0.0012;
    public const double StandbyMa = 0.8;
    public const double ReceiveMa = 4.6;

    /// <summary>What the receiver draws on the linear regulator, which the chip starts with.</summary>
    public const double LinearReceiveMa = 8.8;

    private static readonly IInterpolation Transmit =
        Interpolate.Linear([-9, 0, 6, 10, 14, 22], [24.0, 40.6, 57.0, 70.5, 89.3, 117.9]);

    public static double TransmitMa(double dbm) => Transmit.Interpolate(dbm);
}
