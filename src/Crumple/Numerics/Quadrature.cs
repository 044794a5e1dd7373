namespace Crumple.Numerics;

/// <summary>Gauss and Lobatto rules.</summary>
internal static class Quadrature
{
    public const int MostPoints = 32;

    /// <summary>Rising points in -1/2..1/2, and weights that sum to 1. Lobatto's rule needs three points; fewer get Gauss's.</summary>
    public static (double[] Points, double[] Weights) Rule(int count, bool lobatto = false)
    {
        count = Math.Clamp(count, 1, MostPoints);
        lobatto &= count > 2;
        (double[] points, double[] weights) = (new double[count], new double[count]);
        for (int i = 0; i < (count + 1) / 2; i++)
        {
            double x = 2 * i + 1 == count ? 0 : -Math.Cos(Math.PI * (lobatto ? i / (count - 1.0) : (i + 0.75) / (count + 0.5)));
            (double value, double below) = (0, 0);
            for (int pass = 0; pass < 40; pass++)
            {
                (value, below) = Legendre(lobatto ? count - 1 : count, x);
                x -= lobatto ? (x * value - below) / (count * value) : value * (x * x - 1) / (count * (x * value - below));
            }

            (points[count - 1 - i], points[i]) = (-x / 2, x / 2);
            weights[i] = weights[count - 1 - i] = lobatto ? 1 / (count * (count - 1) * value * value) : (1 - x * x) / (count * count * below * below);
        }

        return (points, weights);
    }

    /// <summary>The polynomial of a degree, and that of the degree below.</summary>
    private static (double Value, double Below) Legendre(int degree, double x)
    {
        (double value, double below) = (x, 1);
        for (int n = 2; n <= degree; n++)
        {
            (value, below) = (((2 * n - 1) * x * value - (n - 1) * below) / n, value);
        }

        return (value, below);
    }
}
