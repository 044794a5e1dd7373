using System.Globalization;
using System.Text.RegularExpressions;

namespace Crumple.Keywords;

/// <summary>What becomes of a field that is not at its default.</summary>
internal enum Standing
{
    Honoured,

    /// <summary>Something close is used, with a warning.</summary>
    Substituted,

    /// <summary>It tunes LS-DYNA's own algorithms or printing.</summary>
    WithoutEffect,

    /// <summary>An error.</summary>
    Refused,
}

internal enum FieldType
{
    Number,
    Text,

    /// <summary>An id that may be a word.</summary>
    Label,
}

internal sealed record FieldLayout(string Name, int Width, FieldType Type, double Default, bool ZeroIsDefault, Dimension? Dimension, Standing Standing, string Why)
{
    public const string Unused = "-";

    public bool IsRestOfLine => Type == FieldType.Text && Width >= 70;
}

/// <summary>The fields of one line. <see cref="Keyword"/> describes the notation.</summary>
internal sealed partial class CardLayout(FieldLayout[] fields)
{
    private readonly int[] columns = [.. Enum.GetValues<CardFormat>().Select(format => fields.Where(field => !field.IsRestOfLine).Sum(field => FieldSplitter.Width(field.Width, format)))];

    public FieldLayout[] Fields { get; } = fields;

    /// <summary>The columns of the fields of fixed width.</summary>
    public int Columns(CardFormat format) => columns[(int)format];

    public static CardLayout Parse(string notation, IReadOnlyDictionary<string, (Standing Standing, string Why)>? standings = null) =>
        new([.. notation.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(word => ParseField(word, standings))]);

    private static IEnumerable<FieldLayout> ParseField(string word, IReadOnlyDictionary<string, (Standing Standing, string Why)>? standings)
    {
        Match match = FieldNotation().Match(word);
        if (!match.Success)
        {
            throw new ArgumentException($"'{word}' is not the notation of a field.", nameof(word));
        }

        string Part(string name) => match.Groups[name].Value;
        int Whole(string name, int absent) => Part(name) == "" ? absent : int.Parse(Part(name), CultureInfo.InvariantCulture);
        FieldType type = Part("kind") switch { "text" => FieldType.Text, "label" => FieldType.Label, _ => FieldType.Number };
        Dimension? dimension = type == FieldType.Number && Part("kind") != "" ? Dimension.Named(Part("kind")) : null;
        double value = Part("default") == "" ? 0 : double.Parse(Part("default"), CultureInfo.InvariantCulture);
        Standing marked = Part("mark") switch { "~" => Standing.WithoutEffect, "!" => Standing.Refused, _ => Standing.Honoured };
        for (int number = Whole("first", 0); number <= Whole("last", 0); number++)
        {
            string name = Part("first") == "" ? Part("name") : $"{Part("name")}{number}";
            (Standing standing, string why) = standings is not null && standings.TryGetValue(name, out var stated) ? stated : (marked, "");
            yield return new(name, Whole("width", 10), name == FieldLayout.Unused ? FieldType.Text : type, value, Part("blank") == "", dimension, standing, why);
        }
    }

    [GeneratedRegex(@"^(?<mark>[~!])?(?<name>-|\w+)(\[(?<first>\d+)-(?<last>\d+)\])?(:(?<width>\d+))?(@(?<kind>\w+))?((?<blank>\?)?=(?<default>[-+.\de]+))?$")]
    private static partial Regex FieldNotation();
}
