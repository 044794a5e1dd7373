using Crumple.Modeling;

namespace Crumple.Constraints.Walls;

/// <summary>The geometry of a rigid wall, for points that are measured from its origin.</summary>
internal sealed class WallShape(RigidWall wall)
{
    private readonly Matrix3d axes = wall.Axes;
    private readonly Vector3d size = wall.Size;

    /// <summary>A flat wall with edges, which a node can get behind.</summary>
    public bool IsPlate { get; } = wall.Form == WallForm.Flat && (wall.Size.X > 0 || wall.Size.Y > 0);

    /// <summary>The distance from the surface, negative within the wall, and the direction in which it grows. A plate counts as its whole plane.</summary>
    [MethodImpl(Inline)]
    public double Gap(Vector3d point, out Vector3d normal)
    {
        if (wall.Form == WallForm.Flat)
        {
            normal = axes.Z;
            return Vector3d.Dot(point, normal);
        }

        return SolidGap(point, out normal);
    }

    /// <summary>Whether a point is over the front face.</summary>
    public bool Covers(Vector3d point) => Beyond(Vector3d.Dot(axes.X, point), size.X, out _) <= 1e-9 * size.X && Beyond(Vector3d.Dot(axes.Y, point), size.Y, out _) <= 1e-9 * size.Y;

    /// <summary>The fastest that a gap can close, given a bound on each component of the velocity.</summary>
    public double Approach(Vector3d bounds) => wall.Form == WallForm.Flat ? Quad.Dot(Quad.Abs((Quad)axes.Z), (Quad)bounds) : bounds.Length;

    /// <summary>How far a coordinate is outside 0..length, and on which side. A length of 0 has no ends.</summary>
    private static double Beyond(double coordinate, double length, out double side)
    {
        side = 2 * coordinate >= length ? 1 : -1;
        return length > 0 ? Math.Max(coordinate - length, -coordinate) : double.NegativeInfinity;
    }

    /// <summary>The gap to the intersection of up to three slabs that are at right angles, from the gap to each.</summary>
    private static double Combine(Vector3d gaps, in Matrix3d normals, out Vector3d normal)
    {
        Vector3d outside = Vector3d.Max(gaps, default);
        if (outside.Length is > 0 and double distance)
        {
            normal = outside / distance * normals;
            return distance;
        }

        int nearest = gaps.Z >= gaps.X && gaps.Z >= gaps.Y ? 2 : gaps.X >= gaps.Y ? 0 : 1;
        normal = normals[nearest];
        return gaps[nearest];
    }

    [MethodImpl(Stage)]
    private double SolidGap(Vector3d point, out Vector3d normal)
    {
        double height = Vector3d.Dot(axes.Z, point), gap, depth = Beyond(-height, size.Z, out double down);
        if (wall.Form == WallForm.Prism)
        {
            Vector3d gaps = new(Beyond(Vector3d.Dot(axes.X, point), size.X, out double first), Beyond(Vector3d.Dot(axes.Y, point), size.Y, out double second), size.Z > 0 ? depth : height);
            gap = Combine(gaps, new(first * axes.X, second * axes.Y, size.Z > 0 ? -down * axes.Z : axes.Z), out normal);
        }
        else
        {
            Vector3d radial = wall.Form == WallForm.Sphere ? point : point - height * axes.Z;
            double radius = radial.Length;
            (gap, normal) = (radius - wall.Radius, radius > 0 ? radial / radius : axes.X);
            gap = size.Z > 0 ? Combine(new(gap, double.NegativeInfinity, depth), new(normal, default, -down * axes.Z), out normal) : gap;
        }

        normal = wall.Encloses ? -normal : normal;
        return wall.Encloses ? -gap : gap;
    }
}
