using System.Globalization;
using System.Text;
using Crumple.Diagnostics;
using Crumple.Keywords;
using Crumple.Modeling;
using Crumple.Numerics;

namespace Crumple.Tests.Constraints;

/// <summary>Writes a small deck. Density and thickness are 1 and Poisson's ratio 0; the nodes of part p count from 1000 p + 1.</summary>
internal sealed class Rig(double modulus = 1e4)
{
    private readonly StringBuilder text = new();
    private readonly Dictionary<int, Vector3d> nodes = [];
    private int lastId = 100, lastElement;
    private FormattableString limits = $"0";

    public string Text => text.ToString();

    public Rig Card(string keyword, params FormattableString[] lines)
    {
        text.Append('*').Append(keyword).Append('\n');
        Array.ForEach(lines, line => text.Append(line.ToString(CultureInfo.InvariantCulture)).Append(",\n"));
        return this;
    }

    public Rig Node(int id, double x, double y, double z)
    {
        nodes[id] = new(x, y, z);
        return Card("NODE", $"{id},{x},{y},{z}");
    }

    public Rig Mass(int id, double mass, double x, double y = 0, double z = 0) => Node(id, x, y, z).Card("ELEMENT_MASS", $"{id},{id},{mass}");

    /// <summary>Unit cubes in a row along x.</summary>
    public Rig Bar(int part, int count = 1, Vector3d at = default, bool rigid = false, FormattableString? held = null)
    {
        Part(part, rigid, held).Card("SECTION_SOLID", $"{part},1");
        for (int node = 0; node < 4 * (count + 1); node++)
        {
            Node(1000 * part + 1 + node, at.X + node / 4, at.Y + (node % 4 is 1 or 2 ? 1 : 0), at.Z + (node % 4 >= 2 ? 1 : 0));
        }

        for (int element = 0; element < count; element++)
        {
            Card("ELEMENT_SOLID", $"{++lastElement},{part},{string.Join(',', Enumerable.Range(1000 * part + 1 + 4 * element, 8))}");
        }

        return this;
    }

    /// <summary>Unit squares in a plane of constant z, with nodes numbered along x first.</summary>
    public Rig Plate(int part, int along, int across = 1, Vector3d at = default, FormattableString? plastic = null)
    {
        Part(part, rigid: false, null, plastic).Card("SECTION_SHELL", $"{part},2", $"1,1,1,1");
        for (int node = 0; node < (along + 1) * (across + 1); node++)
        {
            Node(1000 * part + 1 + node, at.X + node % (along + 1), at.Y + node / (along + 1), at.Z);
        }

        for (int element = 0; element < along * across; element++)
        {
            int first = 1000 * part + 1 + element / along * (along + 1) + element % along;
            Card("ELEMENT_SHELL", $"{++lastElement},{part},{first},{first + 1},{first + along + 2},{first + along + 1}");
        }

        return this;
    }

    /// <summary>A rigid body of stated mass and principal inertias, whose node 1000 p is at its centre.</summary>
    public Rig Body(int part, double mass, Vector3d inertia, Vector3d centre = default, Vector3d velocity = default, Vector3d spin = default)
    {
        int set = Node(1000 * part, centre.X, centre.Y, centre.Z).Set(1000 * part);
        return Card("CONSTRAINED_NODAL_RIGID_BODY_INERTIA", $"{part},0,{set}", $"{centre.X},{centre.Y},{centre.Z},{mass}", $"{inertia.X},0,0,{inertia.Y},0,{inertia.Z}",
            $"{velocity.X},{velocity.Y},{velocity.Z},{spin.X},{spin.Y},{spin.Z}");
    }

    /// <summary>Adds a node to the rigid body that its id belongs to.</summary>
    public Rig Extra(int id, double x, double y, double z) => Node(id, x, y, z).Card("CONSTRAINED_EXTRA_NODES_NODE", $"{id / 1000},{id}");

    public int[] Where(Func<Vector3d, bool> test) => [.. nodes.Where(node => test(node.Value)).Select(node => node.Key)];

    public int Set(params int[] ids)
    {
        Card("SET_NODE_LIST", [$"{++lastId}", .. ids.Select(id => (FormattableString)$"{id}")]);
        return lastId;
    }

    /// <summary>Abscissae and ordinates in turn.</summary>
    public int Curve(params double[] points)
    {
        Card("DEFINE_CURVE", [$"{++lastId}", .. points.Chunk(2).Select(point => (FormattableString)$"{point[0]},{point[1]}")]);
        return lastId;
    }

    public int Constant(double value) => Curve(0, value, 1e6, value);

    public Rig Fix(params int[] ids) => Card("BOUNDARY_SPC_SET", $"{Set(ids)},0,1,1,1,1,1,1");

    public Rig Launch(double x, double y = 0, double z = 0, int[]? only = null) => Card("INITIAL_VELOCITY", $"{(only is null ? 0 : Set(only))}", $"{x},{y},{z}");

    public Rig Gravity(double x = 0, double y = 0, double z = 0) =>
        Card("LOAD_BODY_VECTOR", $"{Constant(new Vector3d(x, y, z).Length)}", $"{-x},{-y},{-z}");

    /// <summary>The freedom counts from 1, with 5 to 7 for moments.</summary>
    public Rig Push(int node, int freedom, int curve) => Card("LOAD_NODE_POINT", $"{node},{freedom},{curve}");

    public Rig Step(double step) => Card("CONTROL_TIMESTEP", $"0,0.9,0,0,0,{Constant(step)}");

    /// <summary>The fields of *CONTROL_TERMINATION after the end time.</summary>
    public Rig Limits(FormattableString fields)
    {
        limits = fields;
        return this;
    }

    public Model? Read(double endTime, DiagnosticList diagnostics) =>
        DeckReader.ReadText(string.Create(CultureInfo.InvariantCulture, $"{text}*CONTROL_TERMINATION\n{endTime},{limits}\n*DATABASE_SPCFORC\n{endTime},\n"), diagnostics);

    public Trial Start(double endTime, int threads = 1) => new(this, endTime, threads);

    /// <summary>Runs to the end, and checks the balance of energy on the way.</summary>
    public Trial Run(double endTime, double energyError = 1e-3)
    {
        Trial trial = Start(endTime).To(endTime);
        Assert.InRange(trial.EnergyError, 0, energyError);
        return trial;
    }

    private Rig Part(int part, bool rigid, FormattableString? held, FormattableString? plastic = null) => Card("PART", $"part", $"{part},{part},{part}")
        .Card(rigid ? "MAT_RIGID" : plastic is null ? "MAT_ELASTIC" : "MAT_PLASTIC_KINEMATIC",
            rigid ? [$"{part},1,{modulus},0", held ?? $"0", $"0"] : plastic is null ? [$"{part},1,{modulus},0"] : [$"{part},1,{modulus},0,10,100", plastic]);
}
