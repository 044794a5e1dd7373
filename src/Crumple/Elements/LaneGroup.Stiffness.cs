using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements;

/// <summary>Stiffness by differencing the kernel, so that no element or material needs tangent code.</summary>
internal sealed partial class LaneGroup<T>
{
    /// <summary>The nudge, as a strain: the errors of truncation and of rounding are about equal here.</summary>
    private const double Nudge = 1.0 / (1 << 25);

    [MethodImpl(Stage)]
    public override void Stiffness(int tile, in Increment increment, Span<double> matrices)
    {
        Unsafe.SkipInit(out Aligned<Bundle<T>.Lanes> room);
        Bundle<T> bundle = new(ref room);
        bundle.Increment = increment;
        int size = FreedomCount, perCorner = size / corners, perTile = TileSize / T.Count;

        // Moving all corners alike changes no force. Taking the first's columns from that keeps it exact, which slender parts need.
        int derived = Kind == ElementKind.Discrete ? 0 : 3;
        Span<T> scratch = stackalloc T[stride], rest = stackalloc T[size], columns = stackalloc T[size * size];
        for (int index = tile * perTile; index < Math.Min(bundleCount, (tile + 1) * perTile); index++)
        {
            Load(ref bundle, index, scratch);
            T acting = Respond(ref bundle, index, scratch, rest), length = NudgeLength(ref bundle);
            columns[..(derived * size)].Clear();
            for (int freedom = derived; freedom < size; freedom++)
            {
                (int corner, int axis) = Math.DivRem(freedom, perCorner);
                Load(ref bundle, index, scratch);
                T nudge = axis < 3 ? length : Nudge;
                Push(ref bundle, corner, axis, nudge);
                Span<T> column = columns.Slice(freedom * size, size);
                Respond(ref bundle, index, scratch, column);
                T inverse = 1.0 / nudge;
                for (int row = 0; row < size; row++)
                {
                    column[row] = (column[row] - rest[row]) * inverse;
                    if (axis < derived)
                    {
                        columns[axis * size + row] -= column[row];
                    }
                }
            }

            Symmetrise(columns, acting, size, matrices[((index - tile * perTile) * T.Count * size * size)..]);
        }
    }

    [MethodImpl(Inline)]
    private static ref T Component(ref Vec3<T> vector, int axis) => ref Unsafe.Add(ref vector.X, axis);

    /// <summary>A rotation is composed with the corner's own, as the solver composes them.</summary>
    [MethodImpl(Stage)]
    private static void Push(ref Bundle<T> bundle, int corner, int axis, T nudge)
    {
        Vec3<T> rate = default;
        Component(ref rate, axis % 3) = nudge / bundle.Increment.Duration;
        if (axis < 3)
        {
            bundle.Velocity[corner] += rate;
            Component(ref bundle.Position[corner], axis) += nudge;
            return;
        }

        Vec3<T> turn = (T)bundle.Increment.Duration * bundle.Spin[corner], across = rate.Cross(turn);
        bundle.Spin[corner] += Vec3<T>.Fma(1.0 / 12, across.Cross(turn), Vec3<T>.Fma(0.5, across, rate));
    }

    [MethodImpl(Stage)]
    private static void Symmetrise(Span<T> columns, T acting, int size, Span<double> matrices)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                T mean = acting & ((columns[row * size + column] + columns[column * size + row]) * 0.5);
                for (int lane = 0; lane < T.Count; lane++)
                {
                    matrices[(lane * size + row) * size + column] = matrices[(lane * size + column) * size + row] = LaneMath.Lane(ref mean, lane);
                }
            }
        }
    }

    /// <summary>A power of two, so that adding it to a position rounds nothing.</summary>
    private T NudgeLength(ref Bundle<T> bundle)
    {
        T size = default;
        for (int corner = 1; corner < corners; corner++)
        {
            Vec3<T> arm = bundle.Position[corner] - bundle.Position[0];
            size = T.Max(size, T.Sqrt(arm.Dot(arm)));
        }

        return T.ShiftIntoExponent(T.ShiftOutOfExponent(T.Select(size > 0.0, size, 1.0) * Nudge));
    }

    /// <summary>The forces of a trial from the stored history, and the lanes in which they count.</summary>
    [MethodImpl(Stage)]
    private T Respond(ref Bundle<T> bundle, int index, scoped Span<T> scratch, scoped Span<T> forces)
    {
        HistoryOf(index).CopyTo(scratch);
        TiltNormals(ref bundle);
        kernel.Update(ref bundle);
        for (int corner = 0, at = 0; corner < corners; corner++)
        {
            for (int axis = 0; axis < (rotations ? 6 : 3); axis++)
            {
                forces[at++] = Component(ref axis < 3 ? ref bundle.Force[corner] : ref bundle.Moment[corner], axis % 3);
            }
        }

        return bundle.State.Alive & (bundle.StableStep > 0.0);
    }
}
