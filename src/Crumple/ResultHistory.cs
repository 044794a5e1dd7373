namespace Crumple;

/// <summary>The rows of one CSV history, in order of time. In a <c>type</c> column, a solid is 0, a shell 1 and a beam 2.</summary>
public sealed class ResultHistory
{
    private readonly string[] columns;
    private readonly double[][] rows;

    internal ResultHistory(string[] columns, double[][] rows) => (this.columns, this.rows) = (columns, rows);

    /// <summary>The names in the file's header.</summary>
    public IReadOnlyList<string> Columns => columns.AsReadOnly();

    /// <summary>A column's value in each row.</summary>
    /// <param name="column">One of <see cref="Columns"/>.</param>
    /// <exception cref="ArgumentException">There is no such column.</exception>
    public IReadOnlyList<double> this[string column]
    {
        get
        {
            int index = IndexOf(column);
            return Array.ConvertAll(rows, row => row[index]);
        }
    }

    /// <summary>The rows of one wall, node, part or the like, as in <c>Where("id", 3)</c>.</summary>
    /// <param name="column">One of <see cref="Columns"/>.</param>
    /// <param name="id">The value that the rows have there.</param>
    /// <exception cref="ArgumentException">There is no such column.</exception>
    public ResultHistory Where(string column, int id)
    {
        int index = IndexOf(column);
        return new(columns, Array.FindAll(rows, row => row[index] == id));
    }

    private int IndexOf(string column) =>
        Array.IndexOf(columns, column) is >= 0 and var index ? index : throw new ArgumentException($"There is no column '{column}'. There are: {string.Join(", ", columns)}.", nameof(column));
}
