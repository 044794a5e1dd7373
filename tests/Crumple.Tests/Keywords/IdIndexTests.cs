using Crumple.Modeling;

namespace Crumple.Tests.Keywords;

public class IdIndexTests
{
    [Theory]
    [InlineData(0, 10)]
    [InlineData(1, 10)]
    [InlineData(300, 400)]
    [InlineData(300, int.MaxValue - 4)]
    public void ItFindsWhatASearchOfTheListFinds(int runs, int largest)
    {
        Random random = new(runs);
        int[] ids = [.. Enumerable.Range(0, runs).SelectMany(_ => Enumerable.Range(random.Next(1, largest), 3)).Distinct().Order()];
        IdIndex index = new(ids);
        Assert.All(ids.SelectMany(id => new[] { id - 1, id, id + 1 }).Append(0).Append(int.MaxValue), id => Assert.Equal(Array.IndexOf(ids, id), Math.Max(index.Find(id), -1)));
    }
}
