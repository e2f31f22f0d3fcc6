using System.Text.RegularExpressions;
using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Tests;

/// <summary>Holds each diagram of docs/concepts/state-machines.md to its function, for every state and event.</summary>
[TestClass]
public sealed class StateDiagramTests
{
    [TestMethod]
    public void A_call_is_drawn_as_it_runs() => AssertDrawn<HandsetState, CallEvent>("A handset's call", CallMachine.Next);

    [TestMethod]
    public void Admission_is_drawn_as_it_runs() =>
        AssertDrawn<AdmissionState, AdmissionEvent>("Admission", AdmissionMachine.Next);

    [TestMethod]
    public void What_drives_a_board_is_drawn_as_it_runs() =>
        AssertDrawn<Drive, DriveEvent>("What drives a board", DriveMachine.Next);

    [TestMethod]
    public void The_modem_set_up_is_drawn_as_it_runs() =>
        AssertDrawn<SetupState, SetupEvent>("The modem's set-up", SetupMachine.Next);

    private static void AssertDrawn<TState, TEvent>(string heading, Func<TState, TEvent, TState> next)
        where TState : struct, Enum
        where TEvent : struct, Enum
    {
        string section = File.ReadAllText(Repository.PathOf("docs/concepts/state-machines.md")).Split("\n## ")
            .Single(text => text.StartsWith(heading + "\n", StringComparison.Ordinal));
        TState[] states = Enum.GetValues<TState>();
        var arrows = (
            from arrow in Regex.Matches(section, @"(\w+) --> (\w+): (\w+)")
            from state in arrow.Groups[1].Value == "Any" ? states : [Enum.Parse<TState>(arrow.Groups[1].Value)]
            select ((state, Enum.Parse<TEvent>(arrow.Groups[3].Value)), Enum.Parse<TState>(arrow.Groups[2].Value)))
            .ToDictionary();

        Assert.Contains($"[*] --> {default(TState)}\n", section);
        foreach (TEvent happened in Enum.GetValues<TEvent>())
        {
            foreach (TState state in states)
            {
                TState drawn = arrows.GetValueOrDefault((state, happened), state);
                Assert.AreEqual(next(state, happened), drawn, $"{happened} in {state}");
            }
        }
    }
}
