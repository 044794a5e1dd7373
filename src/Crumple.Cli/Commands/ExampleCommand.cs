using System.CommandLine;
using Crumple.Diagnostics;

namespace Crumple.Cli.Commands;

internal static class ExampleCommand
{
    private static readonly ShippedDecks Decks = ShippedDecks.Examples;

    /// <summary>Each example is NAME.k, which includes meshes/NAME.k.</summary>
    public static IEnumerable<string> Names => Decks.Paths.Where(path => !path.Contains('/', StringComparison.Ordinal)).Select(path => path[..^".k".Length]);

    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string?>("NAME") { Description = "The example to write. Without it, all are listed", Arity = ArgumentArity.ZeroOrOne };
        var output = new Option<string>("--output", "-o") { HelpName = "DIR", Description = "Where to write it. Default: the current folder" };
        var command = new Command("example", "Writes a shipped deck to start from, or lists them") { name, output };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(name) is { } chosen)
            {
                Write(chosen, parsed.GetValue(output) is { } folder ? Values.Path(output.Name, folder) : "", terminal);
            }
            else
            {
                List(terminal);
            }
        });
        return command;
    }

    private static void List(Terminal terminal)
    {
        foreach (string name in Names)
        {
            string title = Decks.Text($"{name}.k").Split('\n', StringSplitOptions.TrimEntries).SkipWhile(line => line != "*TITLE").ElementAt(1);
            terminal.Output.WriteLine($"{name.PadRight(Names.Max(other => other.Length))}  {title}");
        }
    }

    private static void Write(string name, string folder, Terminal terminal)
    {
        if (!Names.Contains(name))
        {
            throw new InputException("bad-argument", $"there is no example '{name}'", $"Choose one of: {string.Join(", ", Names)}.");
        }

        Decks.Write([$"{name}.k", $"meshes/{name}.k"], folder);
        terminal.Output.WriteLine(Path.Combine(folder, $"{name}.k"));
    }
}
