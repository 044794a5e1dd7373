namespace Crumple.Keywords;

/// <summary>A line of a file, without the blanks that end it.</summary>
internal readonly record struct DeckLine(byte[] Bytes, int Start, int Length, int Number)
{
    public ReadOnlySpan<byte> Text => Bytes.AsSpan(Start, Length);
}

/// <summary>Walks the lines of a range of a file. A copy looks ahead.</summary>
internal struct LineCursor(byte[] bytes, int position, int end, int number)
{
    public readonly int Position => position;

    /// <summary>Whether any card that is not blank is left.</summary>
    public readonly bool HasData
    {
        get
        {
            LineCursor ahead = this;
            while (ahead.Next(out DeckLine line))
            {
                if (line.Length > 0)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>The same place, in a range that ends elsewhere.</summary>
    public readonly LineCursor Until(int newEnd) => new(bytes, position, newEnd, number);

    /// <summary>The next line that is not a comment.</summary>
    public bool Next(out DeckLine line)
    {
        while (NextRaw(out line))
        {
            if (line.Text.TrimStart((byte)' ') is not [(byte)'$', ..])
            {
                return true;
            }
        }

        return false;
    }

    public bool NextRaw(out DeckLine line)
    {
        ReadOnlySpan<byte> rest = bytes.AsSpan(position, end - position);
        int feed = rest.IndexOf((byte)'\n'), length = feed < 0 ? rest.Length : feed;
        while (length > 0 && rest[length - 1] <= ' ')
        {
            length--;
        }

        line = new(bytes, position, length, number++);
        position += feed < 0 ? rest.Length : feed + 1;
        return !rest.IsEmpty;
    }
}
