using System.CommandLine;
using Crumple.Diagnostics;
using Crumple.Output.Plot;
using Crumple.Output.Vtk;

namespace Crumple.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var vtk = new Option<bool>("--vtk") { Description = "A series of VTK files, for ParaView", Required = true, Arity = ArgumentArity.Zero };
        var output = new Option<string>("--output", "-o") { Description = "Where to write (default: DIR/vtk)", HelpName = "FOLDER" };
        var command = new Command("export", "Converts the states of a run for another program") { vtk, output };
        var results = new FolderArgument(command);
        command.SetAction(parsed =>
        {
            string folder = results.PathOf(parsed);
            string destination = Values.Path(output.Name, parsed.GetValue(output) ?? Path.Combine(folder, "vtk"));
            if (!D3plotReader.Exists(folder))
            {
                throw new InputException("no-results", $"'{folder}' holds no d3plot", "Name the folder that 'crumple run' wrote.");
            }

            VtkExport.Write(folder, destination);
            terminal.Output.WriteLine(Path.Combine(destination, VtkExport.IndexName));
        });
        return command;
    }
}
