using Crumple.Diagnostics;
using Crumple.Elements;
using Crumple.Materials;
using Crumple.Modeling;
using Crumple.Numerics;
using Crumple.Tests.Elements;

namespace Crumple.Tests.Materials;

/// <summary>One point of a solid or a shell, with the law of a deck's material, stretched along the axes.</summary>
internal sealed class MaterialPoint
{
    private readonly SolidLaw<Lanes128>? solid;
    private readonly ShellLaw<Lanes128>? shell;
    private State state;

    public MaterialPoint(string material, bool inShell = false)
    {
        Model model = ElementRig.Read(TestMesh.Block(inShell ? "quadrilateral 2" : "hexahedron 1", (1, 1, 1), (u, v, w) => new(u, v, w), material), new DiagnosticList());
        (LawCatalog<Lanes128> laws, Part part) = (new(model), model.Parts[0]);
        (solid, shell) = inShell ? ((SolidLaw<Lanes128>?)null, laws.ForShells(part, (ShellSection)part.Section)) : (laws.ForSolids(part), null);
        state.Extra = new Lanes128[solid?.ExtraSize ?? shell!.ExtraSize];
        solid?.Start(ref state.Solid, state.Extra, model.Mesh, [model.Mesh.Solids[0], model.Mesh.Solids[0]]);
        Mat3<Lanes128> frame = new() { X = new(1.0, 0.0, 0.0), Y = new(0.0, 1.0, 0.0), Z = new(0.0, 0.0, 1.0) };
        shell?.Start(new(ref state.Shell), state.Extra, frame, model.Mesh, [model.Mesh.Shells[0], model.Mesh.Shells[0]]);
    }

    public bool Large { get; init; }

    public Matrix3d Stress => (solid is null ? state.Shell.Stress : state.Solid.Stress).Lane(0);

    public double PlasticStrain => LaneMath.Lane(ref solid is null ? ref state.Shell.PlasticStrain : ref state.Solid.PlasticStrain, 0);

    /// <summary>Logarithmic.</summary>
    public Vector3d Strain => state.Strain;

    public bool HasFailed => state.Failed;

    public double WaveModulus => state.WaveModulus;

    /// <summary>Adds a strain in equal increments, and stops at failure.</summary>
    public MaterialPoint Stretch(Vector3d strain, double duration = 1, int increments = 1000)
    {
        for (int i = 0; i < increments && !HasFailed; i++)
        {
            Advance(strain / increments, duration / increments);
        }

        return this;
    }

    /// <summary>The same along x, with no stress across.</summary>
    public MaterialPoint Pull(double strain, double duration = 1, int increments = 1000)
    {
        double step = strain / increments, across = -0.3 * step;
        for (int i = 0; i < increments && !HasFailed; i++)
        {
            State before = state;
            double Residual(double lateral)
            {
                state = before with { Extra = [.. before.Extra] };
                Advance(new(step, lateral, lateral), duration / increments);
                return Stress.Y.Y;
            }

            for (int pass = 0; pass < 3; pass++)
            {
                double residual = Residual(across), slope = (Residual(across + 1e-4 * step) - residual) / (1e-4 * step);
                across -= slope > 0 ? residual / slope : 0;
            }

            Residual(across);
        }

        return this;
    }

    private void Advance(Vector3d strain, double duration)
    {
        Increment increment = new(state.Time += duration, duration, Large);
        if (shell is not null)
        {
            ShellStrain<Lanes128> own = new() { XX = strain.X, YY = strain.Y };
            state.Failed = Lanes128.Any(shell.Update(new(ref state.Shell), state.Extra, new(ref own), increment));
            state.Strain += strain with { Z = LaneMath.Lane(ref own.ZZ, 0) };
            return;
        }

        state.Strain += strain;
        SolidMotion<Lanes128> motion = new() { RelativeVolume = Math.Exp(Strain.X + Strain.Y + Strain.Z), WaveModulus = solid!.WaveModulus, Length = 1.0 };
        (motion.Gradient.X.X, motion.Gradient.Y.Y, motion.Gradient.Z.Z) = (2 * Math.Tanh(strain.X / 2), 2 * Math.Tanh(strain.Y / 2), 2 * Math.Tanh(strain.Z / 2));
        Crumple.Elements.Solids.SolidKinematics.Split(ref motion);
        solid.Update(ref state.Solid, state.Extra, ref motion, increment);
        (state.Failed, state.WaveModulus) = (Lanes128.Any(motion.Failed), LaneMath.Lane(ref motion.WaveModulus, 0));
    }

    private struct State
    {
        public SolidPoint<Lanes128> Solid;
        public ShellPoint<Lanes128> Shell;
        public Lanes128[] Extra;
        public Vector3d Strain;
        public double Time, WaveModulus;
        public bool Failed;
    }
}
