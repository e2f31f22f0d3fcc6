namespace NanoMpa.Bench.Hil;

/// <summary>A check that plays a script to a device and to the reference model. The two must answer alike.</summary>
/// <param name="Name">The number of the rule in the protocol's pages, which is also the name of its check.</param>
/// <param name="Title">What the rule is about, in a few words.</param>
/// <param name="Write">Writes a script that goes to both sides of each edge of the rule.</param>
/// <param name="Role">Null if it is for both.</param>
/// <param name="Profile">A handset must have this profile, and the script configures it by default.</param>
/// <param name="Features">A device must have all of these.</param>
/// <param name="Aids">A device must have all of these too, and the script configures them by default.</param>
/// <param name="Scripts">How many scripts to play, each from a seed of its own.</param>
internal sealed record Rule(
    string Name,
    string Title,
    Action<Script> Write,
    Role? Role = null,
    Profile Profile = Profile.Paper,
    Features Features = Features.None,
    Aids Aids = Aids.None,
    int Scripts = 1);
