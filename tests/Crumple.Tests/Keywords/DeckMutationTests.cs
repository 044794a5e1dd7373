using System.Globalization;
using System.Text;
using Crumple.Diagnostics;
using Crumple.Keywords;

namespace Crumple.Tests.Keywords;

/// <summary>Whatever the text, the reader gives a model or an error that can be shown. Set CRUMPLE_FUZZ to multiply the trials.</summary>
public class DeckMutationTests
{
    private const string Referents = """
        *PARAMETER
        rgap,2.5,in,1
        *PARAMETER_EXPRESSION
        rhalf,max(gap,1)/(2*n)
        *MAT_RIGID
        3,7.85e-6,210,0.3
        *PART
        tool
        3,1,3
        *DEFINE_CURVE
        1
        0,&half
        1,1
        *DEFINE_TABLE
        2
        0,1
        *SET_NODE_GENERAL
        1
        PART,1
        *SET_PART_LIST
        1
        1,2
        *SET_SEGMENT
        1
        1,2,3,4
        *SET_SHELL_LIST
        1
        1
        *DEFINE_BOX
        1,0,1,0,1,0,1
        *DEFINE_VECTOR
        1,0,0,0,1
        *DEFINE_COORDINATE_NODES
        1,1,2,4
        *DEFINE_TRANSFORMATION
        1
        ROTATE,0,0,1,0,0,0,30
        *CONTACT_AUTOMATIC_SURFACE_TO_SURFACE_ID
                 1all
        1,1,2,0
        0.1

        """;

    private static readonly string[] Usual = ["", "0", "1", "1", "1", "1", "2", "2", "3", "3", "4", "9"];
    private static readonly string[] Odd = ["-1", "-2", "0.5", "5", "6", "7", "11", "1e300", "1e-300", "-1e300", "2147483647", "-2147483648", "99999999999", "&gap", "-&n", "&", "<", "PART", "ALL", "BOX", "MIRROR", "x"];
    private static readonly int Effort = int.Parse(Environment.GetEnvironmentVariable("CRUMPLE_FUZZ") ?? "1", CultureInfo.InvariantCulture);

    [Fact]
    public Task DamagedBytesNeverCrashTheReader() => Survive(Enumerable.Range(0, 1500 * Effort).Select(seed =>
    {
        var random = new Random(seed);
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(SampleDeck.Text + Referents)];
        for (int damage = random.Next(1, 6); damage > 0; damage--)
        {
            int place = random.Next(bytes.Count - 40), length = random.Next(1, 40);
            byte[] inserted = random.Next(5) switch
            {
                0 => [(byte)random.Next(256)],
                1 => ["*,&$\n\t-+.<"u8[random.Next(10)]],
                2 => Encoding.ASCII.GetBytes(Odd[random.Next(Odd.Length)]),
                3 => [.. bytes.GetRange(random.Next(bytes.Count - 40), length)],
                _ => [],
            };
            bytes.RemoveRange(place, inserted.Length == 0 ? length : random.Next(2));
            bytes.InsertRange(place, inserted);
        }

        return bytes.ToArray();
    }));

    [Fact]
    public Task NoValuesCrashAnyKeyword() => Survive(KeywordTable.Instance.Keywords.SelectMany(keyword => Enumerable.Range(0, 12 * Effort).Select(seed =>
    {
        var random = new Random(seed + keyword.Names[0].Sum(character => 1000 * character));
        string Value() => random.Next(seed % 3 == 0 ? 4 : 25) == 0 ? Odd[random.Next(Odd.Length)] : Usual[random.Next(Usual.Length)];
        string name = keyword.Names[0] + string.Concat(keyword.OptionNames.Where(option => option is not ("ID" or "TITLE") && random.Next(4) == 0).Select(option => "_" + option));
        string[] cards = [.. keyword.Rules.Take(random.Next(1, 9)).Select(rule => string.Join(',', rule.Layout.Fields.Select(_ => Value())))];
        if (keyword.IsDefinition && cards.Length > 0)
        {
            cards[0] = "77," + string.Join(',', cards[0].Split(',')[1..]);
        }

        return Encoding.UTF8.GetBytes($"{SampleDeck.Text}{Referents}*{name}\n{string.Join('\n', cards)}");
    })));

    private static Task Survive(IEnumerable<byte[]> decks) => Task.Run(() =>
    {
        Dictionary<string, string> crashes = [];
        foreach (byte[] deck in decks)
        {
            var files = new MemoryFiles();
            files.Add("deck.k", deck);
            if (Record.Exception(() => Assert.All(SampleDeck.Diagnose(files), found => Assert.Contains("deck.k:", DiagnosticRenderer.Render(found), StringComparison.Ordinal))) is { } crash)
            {
                crashes.TryAdd(crash.StackTrace ?? "", $"{crash}\n{Encoding.Latin1.GetString(deck[^Math.Min(deck.Length, 300)..])}");
            }
        }

        Assert.True(crashes.Count == 0, string.Join("\n\n", crashes.Values));
    }).WaitAsync(TimeSpan.FromMinutes(5 * Effort));
}
