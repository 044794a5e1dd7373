using Crumple.Cli;

using var interrupt = new Interrupt();
return CommandLine.Run(args, new(Console.Out, Console.Error) { Columns = Terminal.ColumnsOfStandardError(), ListenForInterrupt = interrupt.Listen });
