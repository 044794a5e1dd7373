using System.CommandLine;
using System.Text;
using Crumple.Diagnostics;
using Crumple.Numerics;
using Crumple.Running;

namespace Crumple.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var json = new Option<bool>("--json") { Description = "Prints the findings as JSON" };
        var report = new Option<string>("--report") { Description = "Writes a page that shows overlaps, crossings and untied nodes on the mesh", HelpName = "FILE.html" };
        var command = new Command("check", "Reads and checks a deck without solving it") { json, report };
        var deck = new DeckArguments(command);
        command.SetAction(parsed =>
        {
            try
            {
                Check(terminal, deck.RecipeOf(parsed), parsed.GetValue(json), parsed.GetValue(report));
            }
            catch (InputException exception) when (parsed.GetValue(json))
            {
                Print(terminal, stream => Summary.Write(stream, exception.Diagnostics, _ => { }));
                throw;
            }
        });
        return command;
    }

    private static void Check(Terminal terminal, Recipe recipe, bool asJson, string? page)
    {
        using var setup = new Setup(LoadedDeck.Read(recipe), threads: 1, LaneWidth.Widest);
        var inspection = new Inspection(setup);
        terminal.Error.Write(DiagnosticRenderer.Render(setup.Diagnostics.Items));
        if (page is not null)
        {
            CheckPage.Write(Values.Path("--report", page), setup, inspection);
        }

        if (asJson)
        {
            Print(terminal, inspection.WriteJson);
            return;
        }

        string verdict = $"No errors, {Overview.Count(setup.Diagnostics.Items.Count(diagnostic => diagnostic.Severity == Severity.Warning), "warning")}.";
        terminal.Output.Write(string.Concat(inspection.Lines().Append(verdict).Select(line => DiagnosticRenderer.Harmless(line) + "\n")));
    }

    private static void Print(Terminal terminal, Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        terminal.Output.Write(Encoding.UTF8.GetString(stream.ToArray()));
    }
}
