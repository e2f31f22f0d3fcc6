namespace NanoMpa.Sim;

/// <summary>The stream number of each use of randomness. They never change, because stored seeds depend on them.</summary>
internal static class Streams
{
    public const long Places = -1;
    public const long Shadowing = -2;
    public const long Headings = -3;
    public const long UplinkFading = -4;
    public const long PilotFading = -5;
    public const long Mismatch = -6;
    public const long PilotError = -7;
    public const long Calls = -8;
    public const long Loss = -9;
    public const long Ages = -10;
    public const long UpdateTimes = -11;
    public const long Boards = -12;
    public const long PacketFades = -13;
    public const long PeerShadowing = -14;
    public const long Readings = -15;
}
