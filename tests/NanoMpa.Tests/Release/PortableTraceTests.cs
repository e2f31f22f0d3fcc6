using System.Security.Cryptography;
using System.Text;
using NanoMpa.Bench.Recordings;
using NanoMpa.Core;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Tests;

/// <summary>The digests are of every byte, power and deadline that release 0.1.0 gave for the same seeded traffic.</summary>
/// <remarks>
/// For field, that release was given one correction: rounding up to a step cannot make a rise exceed 6 dB. For traffic that
/// also comes by radio, it was given the rules for no host as the protocol now has them: H22, the radio's case of B10,
/// and B15, by which a stranger gives up its place.
/// </remarks>
[TestClass]
public sealed class PortableTraceTests
{
    [TestMethod]
    [DataRow((int)Profile.Paper, false, "EC999D8768815AB39D14543883B6F5DF256A017EED5E5C333D188F2BCB62ADAB")]
    [DataRow((int)Profile.Field, false, "D948101C84B2DB106C7CB2C202F6CE7A0A6A0C866C183EC6C4104710D10DBE5C")]
    [DataRow((int)Profile.A3, false, "3638FC141500E386CEB073985C23A9AD2231C8C9C016BDD3080B6C6997F539BA")]
    [DataRow(Traffic.ToBase, false, "3C336F0DBE4389BD8931715A37DCDBE4BF8B600C560A6C93FB56054D4F618D17")]
    [DataRow((int)Profile.Paper, true, "68F1C177B474239AB2F36D826BEF6EB0AFC88E4DB1BD52E6C84631351EA46B6D")]
    [DataRow((int)Profile.Field, true, "0137DB21E6017EC875AFD4A62BB8FC40CB4313706828FE3D46F93325DD1F64E7")]
    [DataRow((int)Profile.A3, true, "3BE79744BFF4E8999BD62D6466AB5608F3DD31361AF18029FF41B194AC8CAB16")]
    [DataRow(Traffic.ToBase, true, "66937A34D558D597FE7A199C50429385C31042A0452E193E7E72790E70F23256")]
    public void A_controller_gives_the_released_bytes(int kind, bool hasRadio, string digest)
    {
        Traffic traffic = new(kind, SeededRoundsTests.Seed, hasAids: false, hasRadio: hasRadio);
        StringBuilder trace = new();
        for (int round = 0; round < SeededRoundsTests.Rounds; round++)
        {
            traffic.Step();
            CutHellosShort(traffic);
            trace.Append(SeededRoundsTests.Transcribe(round, traffic)).Append('\n');
        }

        Assert.AreEqual(digest, Convert.ToHexString(SHA256.HashData(Encoding.ASCII.GetBytes(trace.ToString()))));
    }

    // A hello has grown at its end, which a released host skips.
    private static void CutHellosShort(Traffic traffic)
    {
        List<WireFrame> frames = [.. new FrameStream().Add(traffic.Sent[..traffic.SentLength])];
        Assert.AreEqual(traffic.SentLength, frames.Sum(frame => frame.Bytes.Length));
        byte[] sent =
        [
            .. frames.SelectMany(frame =>
                (frame.Type == FrameType.Hello ? frame.WithPayload(frame.Payload[..Hello.ShortLength]) : frame).Bytes),
        ];
        sent.CopyTo(traffic.Sent, 0);
        traffic.SentLength = sent.Length;
    }
}
