namespace Crumple.Numerics;

/// <summary>Four items held in place.</summary>
[InlineArray(4)]
internal struct Four<TItem>
{
    private TItem first;
}

/// <summary>Eight items held in place.</summary>
[InlineArray(8)]
internal struct Eight<TItem>
{
    private TItem first;
}

/// <summary>Six items held in place.</summary>
[InlineArray(6)]
internal struct Six<TItem>
{
    private TItem first;
}
