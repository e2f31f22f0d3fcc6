// Drives two handset controllers over a channel of this program's own, and checks them against the exact optimum.
using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Sim.Solving;

const int RoundMs = 100;
const double NoiseDbm = -100;
const double TargetDb = 3;
double[][] gainsDb = [[-70, -80], [-80, -70]];

// The controllers count in thousandths of a dB. Addresses and base ids start at 1.
var stage = new PowerRange(minMdbm: -60_000, maxMdbm: 10_000, stepMdb: 1);
HandsetController[] handsets =
[
    .. gainsDb.Select((_, i) => new HandsetController(
        new HandsetSettings { Address = i + 1, Profile = Profile.Paper, TargetMdb = ToMdb(TargetDb) }, stage)),
];
var pilots = new Pilots();
var frame = new byte[Frame.MaxLength];

for (int round = 1; round <= 20; round++)
{
    double[] receivedDbm = [ReceivedDbm(0), ReceivedDbm(1)];
    foreach ((int i, HandsetController handset) in handsets.Index())
    {
        pilots.Clear();
        for (int k = 0; k < receivedDbm.Length; k++)
        {
            pilots.Add(baseId: k + 1, ToMdb(receivedDbm[k]), ToMdb(gainsDb[i][k]), ageRounds: 0);
        }

        handset.Receive(frame, 0, pilots.Write(frame, networkId: 1, address: i + 1, round));
        while (handset.Poll(nowMs: round * RoundMs))
        {
            // A radio would now apply handset.PowerMdbm, and send what handset.Transmit(frame) writes.
        }
    }
}

var network = new Network(
    [new Mobile("1") { TargetDb = TargetDb }, new Mobile("2") { TargetDb = TargetDb }],
    [new BaseStation("1") { NoiseDbm = NoiseDbm }, new BaseStation("2") { NoiseDbm = NoiseDbm }],
    (i, k) => gainsDb[i][k]);
foreach ((HandsetController handset, MobileResult best) in handsets.Zip(Solver.Solve(network).Point.Mobiles))
{
    Console.WriteLine($"base {handset.BaseId}, {handset.PowerMdbm / 1000.0:0.00} dBm; the optimum is {best.PowerDbm:0.00} dBm");
}

double ReceivedDbm(int k) => 10 * Math.Log10(ToMw(NoiseDbm) + handsets
    .Select((handset, i) => handset.PowerMdbm == Level.Off ? 0 : ToMw((handset.PowerMdbm / 1000.0) + gainsDb[i][k]))
    .Sum());

static double ToMw(double dbm) => Math.Pow(10, dbm / 10);

static int ToMdb(double db) => (int)Math.Round(1000 * db);
