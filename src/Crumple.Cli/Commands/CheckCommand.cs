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
        var report = new Option<string>("--report") { HelpName = "FILE.html", Description = "Also writes a page that shows the findings on the mesh" };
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
                terminal.Output.Write(Encoding.UTF8.GetString(Summary.Write(exception.Diagnostics, _ => { })));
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
        terminal.Output.Write(asJson ? Encoding.UTF8.GetString(inspection.Json()) : string.Concat(inspection.Lines().Select(line => DiagnosticRenderer.Harmless(line) + "\n")));
        if (page is not null)
        {
            inspection.WritePage(Values.Path("--report", page));
        }
    }
}
