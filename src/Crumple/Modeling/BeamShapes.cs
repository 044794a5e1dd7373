namespace Crumple.Modeling;

/// <summary>Cross-sections as fibres. Every rule of more than one point has the exact area and second moments.</summary>
internal static class BeamShapes
{
    public static Fibre[] Rectangle(double alongS, double alongT, int pointsS, int pointsT, bool lobatto = false)
    {
        (double[] s, double[] weightsS) = Quadrature.Rule(pointsS, lobatto);
        (double[] t, double[] weightsT) = Quadrature.Rule(pointsT, lobatto);
        return [.. from i in Enumerable.Range(0, pointsS) from j in Enumerable.Range(0, pointsT) select new Fibre(s[i] * alongS, t[j] * alongT, weightsS[i] * weightsT[j] * alongS * alongT)];
    }

    /// <summary>Rings at the Gauss points of the area, each with evenly spaced fibres.</summary>
    public static Fibre[] Tube(double outerRadius, double innerRadius, int rings, int spokes)
    {
        (double[] places, double[] weights) = Quadrature.Rule(rings);
        double outer = outerRadius * outerRadius, inner = innerRadius * innerRadius;
        return
        [
            .. from ring in Enumerable.Range(0, rings)
               let radius = spokes == 1 ? 0 : Math.Sqrt(double.Lerp(inner, outer, places[ring] + 0.5))
               from spoke in Enumerable.Range(0, spokes)
               let angle = (2 * spoke + 1) * Math.PI / spokes
               select new Fibre(radius * Math.Cos(angle), radius * Math.Sin(angle), weights[ring] * Math.PI * (outer - inner) / spokes),
        ];
    }

    /// <summary>
    /// LS-DYNA's standard shapes 1 to 6 (I, channel, angle, T, box and Z) as plates, about the middle of their outline,
    /// with the depth along s. Each is a middle and two sizes.
    /// </summary>
    public static (double S, double T, double AlongS, double AlongT)[] Plates(int shape, double width, double flange, double depth, double web)
    {
        double top = (depth - flange) / 2, edge = (width - web) / 2, between = depth - 2 * flange;
        return shape switch
        {
            1 => [(top, 0, flange, width), (-top, 0, flange, width), (0, 0, between, web)],
            2 => [(top, 0, flange, width), (-top, 0, flange, width), (0, -edge, between, web)],
            3 => [(-top, 0, flange, width), (flange / 2, -edge, depth - flange, web)],
            4 => [(top, 0, flange, width), (-flange / 2, 0, depth - flange, web)],
            5 => [(top, 0, flange, width), (-top, 0, flange, width), (0, edge, between, web), (0, -edge, between, web)],
            _ => [(top, -edge, flange, width), (-top, edge, flange, width), (0, 0, between, web)],
        };
    }

    public static Fibre[] Moved(IEnumerable<Fibre> fibres, double s, double t) => [.. fibres.Select(fibre => fibre with { S = fibre.S + s, T = fibre.T + t })];

    /// <summary>The section with these fibres and their integrals. Their sections stay plane, so the torsion constant is the polar moment.</summary>
    public static BeamSection WithFibres(BeamSection section, Fibre[] fibres, double shearFactor)
    {
        double Integral(Func<Fibre, double> of) => fibres.Sum(fibre => of(fibre) * fibre.Area);
        (double area, double aboutS, double aboutT) = (Integral(_ => 1), Integral(fibre => fibre.T * fibre.T), Integral(fibre => fibre.S * fibre.S));
        return section with
        {
            Fibres = fibres,
            Area = area,
            AboutS = aboutS,
            AboutT = aboutT,
            Product = Integral(fibre => fibre.S * fibre.T),
            TorsionConstant = aboutS + aboutT,
            ShearAreaS = shearFactor * area,
            ShearAreaT = shearFactor * area,
            ContactRadius = section.ContactRadius > 0 ? section.ContactRadius : Math.Sqrt(area / Math.PI),
        };
    }
}
