using Crumple.Numerics;

namespace Crumple.Tests.Contact;

/// <summary>Bodies thrown at each other at random must keep their momentum, gain no energy and never cross.</summary>
public sealed class TumblingTests
{
    public static TheoryData<string, bool, int> Throws()
    {
        TheoryData<string, bool, int> data = [];
        int seeds = int.TryParse(Environment.GetEnvironmentVariable("CRUMPLE_TUMBLING_SEEDS"), out int many) ? many : 4;
        foreach (string kind in new[] { "blocks", "rigid blocks", "sheets", "foils", "mixed" })
        {
            for (int seed = 0; seed < seeds; seed++)
            {
                data.Add(kind, false, seed);
                data.Add(kind, true, seed);
            }
        }

        return data;
    }

    [Theory]
    [MemberData(nameof(Throws))]
    public void BodiesKeepMomentumGainNoEnergyAndNeverCross(string kind, bool lagrange, int seed)
    {
        using Scene scene = Throw(kind, seed).Start(lagrange, friction: seed % 3 * 0.2);
        (double energy, Vector3d momentum) = scene.State.Motion();
        double most = 0, imbalance = 0, touched = 0;
        scene.RunUntil(2.5, () =>
        {
            if (scene.State.Clock.Cycle % 20 == 0)
            {
                (most, imbalance) = (Math.Max(most, scene.HeldEnergy), Math.Max(imbalance, Math.Abs(scene.HeldEnergy + scene.AbsorbedEnergy - energy)));
                touched += scene.Interface.Chunks.Sum(chunk => chunk.Rows.Count);
                Assert.True(scene.Crossings() == 0, $"crossed at cycle {scene.State.Clock.Cycle}");
            }
        });
        Assert.True(touched > 0 || scene.AbsorbedEnergy != 0, "the bodies never met");
        Assert.InRange(most / energy, 0, 1.01);
        Assert.InRange(imbalance / energy, 0, 0.01);
        Assert.InRange((scene.State.Motion().Momentum - momentum).Length, 0, 1e-8 * Math.Sqrt(2 * energy * scene.Solver.Structure.Mass));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ThreadsAndVectorWidthsGiveTheSameBits(bool lagrange)
    {
        Vector3d[] Final(int threads, int bits)
        {
            using Scene scene = Throw("mixed", 1, refinement: 3).Start(lagrange, 0.2, threads, bits);
            scene.RunUntil(0.9);
            Assert.NotEqual(0, scene.AbsorbedEnergy);
            return [.. Enumerable.Range(0, scene.State.Nodes.Count).Select(node => scene.State.Nodes.Position[node])];
        }

        Vector3d[] reference = Final(1, 512);
        Assert.Equal(reference, Final(3, 256));
        Assert.Equal(reference, Final(2, 128));
    }

    /// <summary>Four bodies fly at the middle. Even seeds give them matching meshes.</summary>
    internal static Scene Throw(string kind, int seed, int refinement = 1)
    {
        var random = new Random(seed);
        var scene = new Scene();
        foreach (Vector3d place in new Vector3d[] { new(1, 1, 1), new(1, -1, -1), new(-1, 1, -1), new(-1, -1, 1) })
        {
            int cells = refinement * (seed % 2 == 0 ? 2 : random.Next(1, 5));
            Vector3d turn = 3 * Scene.RandomVector(random);
            int[] body = kind is "sheets" or "foils" || (kind == "mixed" && place.X > 0)
                ? scene.Sheet(15 * place, 26, kind == "foils" ? 0.2 : 1.5, cells + 1, turn, triangles: seed % 4 == 3)
                : scene.Block(15 * place, new Vector3d(18, 18, 18) + 4 * Scene.RandomVector(random), cells, turn, rigid: kind == "rigid blocks");
            scene.Launch(body, -12 * place + 2 * Scene.RandomVector(random), 0.5 * Scene.RandomVector(random));
        }

        return scene;
    }
}
