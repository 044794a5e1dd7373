namespace Crumple.Elements;

/// <summary>An element that failed, or whose step is too small.</summary>
internal readonly record struct ElementEvent(int Group, int Element, bool Failed, double StableStep);

/// <summary>What one share of the element work found. Shares cover the elements in order, so their events, joined, are in one order.</summary>
internal sealed class ElementReport
{
    private PaddedCount group;

    /// <summary>In: the group being updated.</summary>
    public ref int Group => ref group.Value;

    /// <summary>In: a stable step that is not above this is an event.</summary>
    public double StepOfConcern;

    public Buffer<ElementEvent> Events { get; } = new();

    /// <summary>The first element with the smallest step among those without an event.</summary>
    public ElementEvent Smallest;

    public void Reset(double stepOfConcern)
    {
        StepOfConcern = stepOfConcern;
        Events.Clear();
        Smallest = new(-1, -1, false, double.PositiveInfinity);
    }
}
