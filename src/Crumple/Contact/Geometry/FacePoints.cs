namespace Crumple.Contact.Geometry;

/// <summary>A vertex and the corners of a quadrilateral, by node.</summary>
internal struct FaceQuery
{
    public int Vertex;
    public Four<int> Corners;
}

/// <summary><see cref="FacePoint.OnQuadrilateral"/> for many pairs, on lanes.</summary>
internal abstract class FacePoints
{
    public static FacePoints Create(int vectorBits) => LaneWidth.Create(vectorBits, new Factory());

    /// <summary>A pair that does not settle in a few passes is handed to the scalar method, by a test on its own lane alone.</summary>
    public abstract void Find(VectorField positions, ReadOnlySpan<FaceQuery> queries, Span<FacePoint> results);

    private sealed class Factory : ILaneFactory<FacePoints>
    {
        public FacePoints Create<T>() where T : unmanaged, ILanes<T> => new OnLanes<T>();
    }

    private sealed class OnLanes<T> : FacePoints where T : unmanaged, ILanes<T>
    {
        private const int Passes = 3;

        [MethodImpl(Stage)]
        public override void Find(VectorField positions, ReadOnlySpan<FaceQuery> queries, Span<FacePoint> results)
        {
            Unsafe.SkipInit(out Aligned<Work> room);
            ref Work work = ref room.Value;
            for (int first = 0; first < queries.Length; first += T.Count)
            {
                ReadOnlySpan<FaceQuery> bundle = queries[first..Math.Min(queries.Length, first + T.Count)];
                Load(ref work, positions, bundle);
                int settled = Project(ref work);
                Clamp(ref work);
                Finish(ref work);
                for (int lane = 0; lane < bundle.Length; lane++)
                {
                    if ((settled >> lane & 1) != 0)
                    {
                        Store(ref work, lane, out results[first + lane]);
                        continue;
                    }

                    Four<int> corners = bundle[lane].Corners;
                    FacePoint.OnQuadrilateral(positions[bundle[lane].Vertex], positions[corners[0]], positions[corners[1]], positions[corners[2]], positions[corners[3]], out results[first + lane]);
                }
            }
        }

        [MethodImpl(Stage)]
        private static void Load(ref Work work, VectorField positions, ReadOnlySpan<FaceQuery> bundle)
        {
            Unsafe.SkipInit(out Six<Eight<int>> indices);
            for (int lane = 0; lane < T.Count; lane++)
            {
                ref readonly FaceQuery query = ref bundle[Math.Min(lane, bundle.Length - 1)];
                (indices[0][lane], indices[1][lane]) = (Quad.Doubles * query.Corners[0], Quad.Doubles * query.Corners[1]);
                (indices[2][lane], indices[3][lane], indices[4][lane]) = (Quad.Doubles * query.Corners[2], Quad.Doubles * query.Corners[3], Quad.Doubles * query.Vertex);
            }

            for (int i = 0; i < 5; i++)
            {
                T.Gather(ref positions.First, ref indices[i][0], out work.Nodes[i]);
            }

            T quarter = 0.25;
            Vec3<T> rising = work.Nodes[2] - work.Nodes[0], falling = work.Nodes[1] - work.Nodes[3], even = work.Nodes[0] + work.Nodes[2], odd = work.Nodes[1] + work.Nodes[3];
            (work.First, work.Second, work.Twist) = (quarter * (rising + falling), quarter * (rising - falling), quarter * (even - odd));
            work.Point = work.Nodes[4] - quarter * (even + odd);
        }

        /// <summary>Newton's method on the unbounded patch. Returns the lanes that have settled, or are clearly outside.</summary>
        [MethodImpl(Stage)]
        private static int Project(ref Work work)
        {
            T s = default, t = default, sound = ~default(T), open = sound, twistSquared = work.Twist.Dot(work.Twist);
            for (int pass = 0; pass < Passes && T.Any(open); pass++)
            {
                Vec3<T> first = Vec3<T>.Fma(t, work.Twist, work.First), second = Vec3<T>.Fma(s, work.Twist, work.Second);
                Vec3<T> miss = Vec3<T>.Fma(-s, first, Vec3<T>.Fma(-t, work.Second, work.Point));
                T ss = first.Dot(first), tt = second.Dot(second), st = first.Dot(second), both = ss * tt, bent = st - miss.Dot(work.Twist);
                st = pass > 0 ? T.Select(bent * bent < both * 0.5, bent, st) : st;
                T determinant = T.Fma(-st, st, both), ms = miss.Dot(first), mt = miss.Dot(second), inverse = 1.0 / determinant;
                T ds = (tt * ms - st * mt) * inverse, dt = (ss * mt - st * ms) * inverse;
                sound &= ~open | (determinant > both * 1e-10);
                (s, t) = (s + (open & ds), t + (open & dt));
                open &= (T.Max(T.Abs(s), T.Abs(t)) <= 2.0) & (T.Fma(ds, ds, dt * dt) * twistSquared >= ss * 1e-8);
            }

            (work.FreeS, work.FreeT) = (s, t);
            return T.Bits(sound & ~open);
        }

        /// <summary>Replaces a projection that is outside by the closest point of the four sides.</summary>
        [MethodImpl(Stage)]
        private static void Clamp(ref Work work)
        {
            T outside = T.Max(T.Abs(work.FreeS), T.Abs(work.FreeT)) > 1 - FacePoint.OnSide, best = double.MaxValue, s = work.FreeS, t = work.FreeT;
            for (int side = 0; side < 4 && T.Any(outside); side++)
            {
                T end = side < 2 ? -1.0 : 1.0;
                Vec3<T> along = Vec3<T>.Fma(end, work.Twist, side % 2 == 0 ? work.First : work.Second), from = Vec3<T>.Fma(-end, side % 2 == 0 ? work.Second : work.First, work.Point);
                T share = T.Min(T.Max(from.Dot(along) / (along.Dot(along) + 1e-300), -1.0), 1.0);
                from = Vec3<T>.Fma(-share, along, from);
                T squared = from.Dot(from), better = outside & (squared < best);
                (best, s, t) = (T.Min(squared, best), T.Select(better, side % 2 == 0 ? share : end, s), T.Select(better, side % 2 == 0 ? end : share, t));
            }

            (work.ClosestS, work.ClosestT) = (s, t);
        }

        [MethodImpl(Stage)]
        private static void Finish(ref Work work)
        {
            Vec3<T> first = Vec3<T>.Fma(work.ClosestT, work.Twist, work.First), local = first.Cross(Vec3<T>.Fma(work.ClosestS, work.Twist, work.Second)), central = work.First.Cross(work.Second);
            work.Offset = Vec3<T>.Fma(-work.ClosestS, first, Vec3<T>.Fma(-work.ClosestT, work.Second, work.Point));
            T upright = local.Dot(central) > central.Dot(central) * 0.1;
            work.Normal = new Vec3<T>(T.Select(upright, local.X, central.X), T.Select(upright, local.Y, central.Y), T.Select(upright, local.Z, central.Z)).Normalized();
        }

        [MethodImpl(Inline)]
        private static void Store(ref Work work, int lane, out FacePoint result)
        {
            Unsafe.SkipInit(out result);
            result.SetWeights(LaneMath.Lane(ref work.ClosestS, lane), LaneMath.Lane(ref work.ClosestT, lane));
            result.Sides = FacePoint.SidesOf(LaneMath.Lane(ref work.FreeS, lane), LaneMath.Lane(ref work.FreeT, lane));
            (result.Offset, result.Normal) = (work.Offset.Lane(lane), work.Normal.Lane(lane));
        }

        private struct Work
        {
            public Six<Vec3<T>> Nodes;

            /// <summary>The vertex from the face's centre, and the face's modes.</summary>
            public Vec3<T> Point, First, Second, Twist;

            /// <summary>The parameters of the projection, and of the closest point.</summary>
            public T FreeS, FreeT, ClosestS, ClosestT;
            public Vec3<T> Offset, Normal;
        }
    }
}
