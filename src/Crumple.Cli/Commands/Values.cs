using System.Globalization;
using Crumple.Diagnostics;

namespace Crumple.Cli.Commands;

/// <summary>Reads the values of arguments, in any locale, and refuses the wrong ones by name.</summary>
internal static class Values
{
    public static long? Count(string name, string? text, long least, long most = long.MaxValue) =>
        text is null ? null
        : long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long count) && count >= least && count <= most ? count
        : throw Refuse(name, text, most == long.MaxValue ? FormattableString.Invariant($"a whole number of at least {least}") : FormattableString.Invariant($"a whole number from {least} to {most}"));

    public static double? Positive(string name, string? text) =>
        text is null ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value > 0 && double.IsFinite(value) ? value
        : throw Refuse(name, text, "a number above zero, such as 0.05");

    public static string Path(string name, string text) => string.IsNullOrWhiteSpace(text) ? throw Refuse(name, text, "a path") : text;

    private static InputException Refuse(string name, string text, string wanted) => new("bad-argument", $"{name} cannot be '{text}'", $"Give {wanted}.");
}
