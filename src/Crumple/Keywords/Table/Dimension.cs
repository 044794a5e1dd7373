namespace Crumple.Keywords;

/// <summary>The powers of mass, length and time in a quantity, by which an included file's units are converted.</summary>
internal readonly record struct Dimension(int Mass, int Length, int Time)
{
    public static Dimension Named(string name) => name switch
    {
        "ratio" => new(0, 0, 0),
        "mass" => new(1, 0, 0),
        "length" => new(0, 1, 0),
        "time" => new(0, 0, 1),
        "area" => new(0, 2, 0),
        "volume" => new(0, 3, 0),
        "areamoment" => new(0, 4, 0),
        "rate" => new(0, 0, -1),
        "velocity" => new(0, 1, -1),
        "slowness" => new(0, -1, 1),
        "acceleration" => new(0, 1, -2),
        "angularacceleration" => new(0, 0, -2),
        "density" => new(1, -3, 0),
        "areadensity" => new(1, -2, 0),
        "linedensity" => new(1, -1, 0),
        "inertia" => new(1, 2, 0),
        "force" => new(1, 1, -2),
        "moment" or "energy" => new(1, 2, -2),
        "specificenergy" => new(0, 2, -2),
        "stress" => new(1, -1, -2),
        "stiffness" => new(1, 0, -2),
        "damping" => new(1, 0, -1),
        "viscosity" => new(1, -1, -1),
        _ => throw new ArgumentException($"'{name}' is not a dimension.", nameof(name)),
    };
}
