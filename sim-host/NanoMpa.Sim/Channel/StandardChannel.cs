using static System.Math;

namespace NanoMpa.Sim.Channel;

internal enum ChannelModel
{
    Paper,
    FreeSpace,
    Hata,
    P1238,
    Uma,
    Umi,
    Inh,
}

internal enum Sight
{
    Los,
    Nlos,
    Random,
}

/// <summary>The first four are Hata's, and the rest those of ITU-R P.1238.</summary>
internal enum Surroundings
{
    SmallCity,
    LargeCity,
    Suburb,
    Open,
    Office,
    Home,
    Shop,
}

/// <summary>The range of a quantity within which a model was fitted.</summary>
internal readonly record struct Validity(double Min, double Max)
{
    public static readonly Validity Any = new(0, double.PositiveInfinity);

    public bool Holds(double value) => value >= Min && value <= Max;
}

/// <summary>A standard path-loss model with its parameters. docs/concepts/channel.md gives the formulas.</summary>
internal sealed record StandardChannel(ChannelModel Model, double FrequencyMhz)
{
    private const double LightMps = 299_792_458;

    public double BaseHeightM { get; init; } = Model switch
    {
        ChannelModel.Hata => 30,
        ChannelModel.Uma => 25,
        ChannelModel.Umi => 10,
        ChannelModel.Inh => 3,
        _ => 1.5,
    };

    public double MobileHeightM { get; init; } = 1.5;

    public Sight Sight { get; init; } = Sight.Random;

    public Surroundings Surroundings { get; init; } = Model == ChannelModel.P1238 ? Surroundings.Office : Surroundings.SmallCity;

    /// <summary>How many floors lie between the mobiles and the bases.</summary>
    public int Floors { get; init; }

    /// <summary>The distance is along the ground.</summary>
    public (Validity Mhz, Validity BaseM, Validity MobileM, Validity DistanceM) Valid => Model switch
    {
        ChannelModel.Hata => (new(150, 2000), new(30, 200), new(1, 10), new(1000, 20_000)),
        ChannelModel.P1238 => (new(900, 5200), Validity.Any, Validity.Any, new(1, 1000)),
        ChannelModel.Uma => (new(500, 100_000), new(25, 25), new(1.5, 13), new(10, 5000)),
        ChannelModel.Umi => (new(500, 100_000), new(10, 10), new(1.5, 22.5), new(10, 5000)),
        ChannelModel.Inh => (new(500, 100_000), Validity.Any, Validity.Any, new(0, 150)),
        _ => (Validity.Any, Validity.Any, Validity.Any, Validity.Any),
    };

    private double WavelengthM => LightMps / (FrequencyMhz * 1e6);

    private double HeightM => BaseHeightM - MobileHeightM;

    public Propagation Build() => Model switch
    {
        ChannelModel.FreeSpace => Of([new(2, 20 * Log10(4 * PI / WavelengthM))], HeightM, shadowingDb: 0, correlationM: 45),
        ChannelModel.Hata => Of([Hata()], heightM: 0, shadowingDb: 7, correlationM: 45),
        ChannelModel.P1238 => Of([P1238()], HeightM, shadowingDb: 8, correlationM: 6),
        _ => Tr38901(),
    };

    private static Propagation Of(Slope[] slopes, double heightM, double shadowingDb, double correlationM) => new()
    {
        Exponent = slopes[0].Exponent,
        LossAt1MDb = slopes[0].LossAt1MDb,
        MoreSlopes = slopes[1..],
        HeightM = heightM,
        ShadowingDb = shadowingDb,
        CorrelationM = correlationM,
    };

    // Above 1,500 MHz it is COST-231's extension. Suburbs and open land start from the large city's formula, as in ns-3.
    private Slope Hata()
    {
        double logF = Log10(FrequencyMhz);
        bool isCost231 = FrequencyMhz > 1500;
        double mobileDb = Surroundings == Surroundings.SmallCity ? (((1.1 * logF) - 0.7) * MobileHeightM) - (1.56 * logF) + 0.8
            : FrequencyMhz < 200 ? (8.29 * Pow(Log10(1.54 * MobileHeightM), 2)) - 1.1
            : (3.2 * Pow(Log10(11.75 * MobileHeightM), 2)) - 4.97;
        double groundDb = Surroundings switch
        {
            Surroundings.LargeCity when isCost231 => 3,
            Surroundings.Suburb => -(2 * Pow(Log10(FrequencyMhz / 28), 2)) - 5.4,
            Surroundings.Open => -(4.78 * logF * logF) + (18.33 * logF) - 40.94,
            _ => 0,
        };
        double at1KmDb = (isCost231 ? 46.3 + (33.9 * logF) : 69.55 + (26.16 * logF)) - (13.82 * Log10(BaseHeightM)) - mobileDb;
        double perDecadeDb = 44.9 - (6.55 * Log10(BaseHeightM));
        return new Slope(perDecadeDb / 10, at1KmDb + groundDb - (3 * perDecadeDb));
    }

    private Slope P1238()
    {
        (double exponent, double firstFloorDb, double nextFloorDb) = Surroundings switch
        {
            Surroundings.Home => (2.8, 4, 4),
            Surroundings.Shop => (2.2, 6, 3),
            _ => (3.0, 15, 4),
        };
        double floorsDb = Floors == 0 ? 0 : firstFloorDb + (nextFloorDb * (Floors - 1));
        return new Slope(exponent, (20 * Log10(FrequencyMhz)) + floorsDb - 28);
    }

    // With sight, the loss is steeper past a break, where both slopes meet. Without, it is never less than with.
    private Propagation Tr38901()
    {
        double logF = Log10(FrequencyMhz / 1000), tallerM = MobileHeightM - 1.5;
        double breakM = 4 * (BaseHeightM - 1) * (MobileHeightM - 1) / WavelengthM;
        double logBreak = Log10(Max(1, (breakM * breakM) + (HeightM * HeightM)));
        Slope[] Outdoors(double exponent, double atDb, double breakDb) =>
            [new(exponent, atDb + (20 * logF)), new(4, atDb + (20 * logF) - (breakDb * logBreak))];

        (Slope[] seen, Slope hidden) = Model switch
        {
            ChannelModel.Uma => (Outdoors(2.2, 28, 9), new Slope(3.908, 13.54 + (20 * logF) - (0.6 * tallerM))),
            ChannelModel.Umi => (Outdoors(2.1, 32.4, 9.5), new Slope(3.53, 22.4 + (21.3 * logF) - (0.3 * tallerM))),
            _ => ([new(1.73, 32.4 + (20 * logF))], new Slope(3.83, 17.3 + (24.9 * logF))),
        };
        (Propagation los, Propagation nlos) = Model switch
        {
            ChannelModel.Uma => (Of(seen, HeightM, 4, 37), Of([hidden, .. seen], HeightM, 6, 50)),
            ChannelModel.Umi => (Of(seen, HeightM, 4, 10), Of([hidden, .. seen], HeightM, 7.82, 13)),
            _ => (Of(seen, HeightM, 3, 10), Of([hidden, .. seen], HeightM, 8.03, 6)),
        };
        return Sight == Sight.Los ? los : Sight == Sight.Nlos ? nlos : los with { Sight = (nlos, ChanceOfSight) };
    }

    // Indoors it is that of a mixed office.
    private double ChanceOfSight(double m) => Model == ChannelModel.Inh
        ? m < 6.5 ? Min(1, Exp((1.2 - m) / 4.7)) : 0.32 * Exp((6.5 - m) / 32.6)
        : m <= 18 ? 1 : (18 / m) + ((1 - (18 / m)) * Exp(-m / (Model == ChannelModel.Uma ? 63 : 36)));
}
