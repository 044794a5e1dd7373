using System.CommandLine;

namespace Crumple.Cli.Commands;

/// <summary>The results folder that <c>resume</c>, <c>report</c> and <c>export</c> work on.</summary>
internal sealed class FolderArgument
{
    private readonly Argument<string> folder = new("DIR") { Description = "The results folder of a run" };

    public FolderArgument(Command command) => command.Add(folder);

    public string PathOf(ParseResult parsed) => Values.Path(folder.Name, parsed.GetRequiredValue(folder));
}
