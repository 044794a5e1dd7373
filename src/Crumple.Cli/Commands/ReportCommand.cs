using System.CommandLine;
using Crumple.Diagnostics;
using Crumple.Output;
using Crumple.Output.Plot;
using Crumple.Output.Report;

namespace Crumple.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("report", "Writes report.html again from the files of a results folder");
        var results = new FolderArgument(command);
        command.SetAction(parsed =>
        {
            string folder = results.PathOf(parsed), page = Path.Combine(folder, ReportWriter.FileName);
            if (!D3plotReader.Exists(folder) && !File.Exists(Path.Combine(folder, ResultsFolder.SummaryName)) && !new HistoryReader(folder, "energy").Has("time"))
            {
                throw new InputException("no-results", $"'{folder}' holds no results", "Name the folder that 'crumple run' wrote.");
            }

            OwnFile.RefuseForeign(page);
            IEnumerable<Diagnostic> problems = ReportWriter.Write(folder)
                .Select(problem => new Diagnostic(Severity.Warning, "damaged-results", default, $"{problem}, and is left out of the report",
                    "Put back a good copy of the file, or run the deck again."));
            terminal.Error.Write(DiagnosticRenderer.Render(problems));
            terminal.Output.WriteLine(page);
        });
        return command;
    }
}
