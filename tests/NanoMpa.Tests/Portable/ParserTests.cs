using System;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    [TestClass]
    public sealed class ParserTests
    {
        [TestMethod]
        public void Every_split_of_a_stream_gives_the_same_frames()
        {
            // Frames 1, 2, 4 and 5 are whole. Frame 3 is cut short, and its length takes in the two after it.
            var stream = new byte[400];
            int end = Append(stream, 5, 1, 0);
            end = Append(stream, end, 2, 106);
            end = Append(stream, end + 1, 3, 106) - 100;
            Append(stream, Append(stream, end, 4, 10), 5, 1);

            for (int size = 1; size <= stream.Length; size++)
            {
                Assert.AreEqual("1 2 4 5 ", Rounds(new FrameParser(), stream, size));
            }
        }

        [TestMethod]
        public void A_frame_is_found_after_any_junk()
        {
            var dice = new Dice(2);
            for (int junk = 0; junk < 300; junk++)
            {
                var stream = new byte[junk + (2 * Frame.MaxLength)];
                dice.Fill(stream, 0, junk);
                for (int at = dice.Below(20); at + 3 <= junk; at += 3 + dice.Below(40))
                {
                    stream[at] = Frame.Sync;
                    stream[at + 1] = (byte)dice.Below(130);
                    stream[at + 2] = (byte)~stream[at + 1];
                }

                Append(stream, junk, 77, dice.Below(107));
                var parser = new FrameParser();

                Assert.AreEqual("77 ", Rounds(parser, stream, 1 + dice.Below(200)));
                Assert.AreEqual(stream.Length - 2, parser.Count(Counter.SkippedBytes) + Frame.MinLength + parser.PayloadLength);
            }
        }

        [TestMethod]
        public void A_frame_with_any_one_bit_wrong_is_not_taken()
        {
            var stream = new byte[2 * Frame.MaxLength];
            int length = Append(stream, 0, 1, 25);
            var parser = new FrameParser();
            for (int bit = 0; bit < 8 * length; bit++)
            {
                stream[bit >> 3] ^= (byte)(1 << (bit & 7));
                Assert.AreEqual("", Rounds(parser, stream, stream.Length));
                stream[bit >> 3] ^= (byte)(1 << (bit & 7));
            }

            Assert.AreEqual(8 * (length - 3), parser.Count(Counter.BadCrc));
        }

        [TestMethod]
        public void A_frame_inside_a_good_frame_is_only_payload()
        {
            var stream = new byte[Frame.MaxLength];
            int inner = Append(stream, Frame.PayloadAt, 2, 4) - Frame.PayloadAt;
            Frame.Seal(stream, 0, inner, 1, 0, 1, 1);

            Assert.AreEqual("1 ", Rounds(new FrameParser(), stream, 1));
        }

        [TestMethod]
        public void It_takes_only_what_fits_and_then_has_room_for_a_whole_frame()
        {
            var starts = new byte[999];
            for (int at = 0; at < starts.Length; at += 3)
            {
                starts[at] = Frame.Sync;
                starts[at + 1] = 120;
                starts[at + 2] = 135;
            }

            var parser = new FrameParser();

            Assert.AreEqual(240, parser.Add(starts, 0, starts.Length));
            Assert.AreEqual(0, parser.Add(starts, 240, 500));
            Assert.IsFalse(parser.Next());
            Assert.AreEqual(123, parser.Add(starts, 240, 500));
        }

        [TestMethod]
        public void A_packet_does_not_wait_behind_the_rest_of_the_last()
        {
            var rig = new HandsetRig();
            rig.Send(rig.Hears(1, 0).Hears(2, 0).Hears(3, 0).Write() - 20, -50000);
            rig.Send(ShortFrames.WriteEmpty(rig.Out, FrameType.Probe, Rig.Network, HandsetRig.Address, 0), -50000);

            Assert.AreEqual((int)FrameType.Hello, (int)rig.Reply.Type);
            Assert.AreEqual(19, rig.Count(Counter.SkippedBytes));
        }

        private static int Append(byte[] stream, int at, int round, int payloadLength)
        {
            var frame = new byte[Frame.MaxLength];
            new Dice(round).Fill(frame, 0, frame.Length);
            int length = Frame.Seal(frame, 0, payloadLength, 1, 0, 1, round);
            Array.Copy(frame, 0, stream, at, length);
            return at + length;
        }

        private static string Rounds(FrameParser parser, byte[] stream, int size)
        {
            string rounds = "";
            for (int at = 0; at < stream.Length;)
            {
                at += parser.Add(stream, at, size < stream.Length - at ? size : stream.Length - at);
                while (parser.Next())
                {
                    rounds += parser.Round + " ";
                }
            }

            return rounds;
        }
    }
}
