namespace Crumple.Output;

/// <summary>Follows how far the energy held strays from its starting value plus the external work.</summary>
internal struct EnergyBalance
{
    private double start, worstImbalance, mostInPlay;

    /// <summary>The worst imbalance over the most energy in play.</summary>
    public readonly double Error => mostInPlay > 0 ? worstImbalance / mostInPlay : 0;

    public void Add(double held, double externalWork, bool isFirst)
    {
        start = isFirst ? held - externalWork : start;
        worstImbalance = Math.Max(worstImbalance, Math.Abs(held - start - externalWork));
        mostInPlay = Math.Max(mostInPlay, Math.Max(held, Math.Abs(externalWork)));
    }
}
