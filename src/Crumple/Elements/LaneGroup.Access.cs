using Crumple.State;

namespace Crumple.Elements;

/// <summary>Reading and changing single elements, for output, erosion, mass scaling and checkpoints.</summary>
internal sealed partial class LaneGroup<T>
{
    [MethodImpl(Inline)]
    public override ElementTotals TotalsOf(int element)
    {
        ref ElementState<T> state = ref StateOf(element);
        int lane = element % T.Count;
        double mass = LaneMath.Lane(ref state.Mass, lane);
        return new(mass, mass * LaneMath.Lane(ref state.AddedShare, lane), LaneMath.Lane(ref state.InternalEnergy, lane), LaneMath.Lane(ref state.HourglassEnergy, lane));
    }

    /// <summary>Sums into eight columns whatever the width, so that the order of the additions is always the same.</summary>
    [MethodImpl(Stage)]
    public override ElementTotals Totals()
    {
        Four<ElementState<T>> columns = default;
        int perRow = 8 / T.Count;
        for (int index = 0; index < bundleCount; index++)
        {
            ref ElementState<T> state = ref StateOf(index * T.Count), sum = ref columns[index % perRow];
            sum.Mass += state.Alive & state.Mass;
            sum.AddedShare += state.Alive & (state.Mass * state.AddedShare);
            sum.InternalEnergy += state.Alive & state.InternalEnergy;
            sum.HourglassEnergy += state.Alive & state.HourglassEnergy;
        }

        (double mass, double added, double stored, double hourglass) = (0, 0, 0, 0);
        for (int column = 0; column < 8; column++)
        {
            ref ElementState<T> sum = ref columns[column / T.Count];
            mass += LaneMath.Lane(ref sum.Mass, column % T.Count);
            added += LaneMath.Lane(ref sum.AddedShare, column % T.Count);
            stored += LaneMath.Lane(ref sum.InternalEnergy, column % T.Count);
            hourglass += LaneMath.Lane(ref sum.HourglassEnergy, column % T.Count);
        }

        return new(mass, added, stored, hourglass);
    }

    [MethodImpl(Stage)]
    public override void Describe(int first, Span<ElementResult> results)
    {
        Unsafe.SkipInit(out Aligned<Bundle<T>.Lanes> room);
        Bundle<T> bundle = new(ref room);
        Span<ElementResult> lanes = stackalloc ElementResult[T.Count];
        for (int done = 0; done < results.Length; done += T.Count)
        {
            int index = (first + done) / T.Count;
            lanes.Clear();
            Load(ref bundle, index, HistoryOf(index));
            kernel.Describe(ref bundle, lanes);
            for (int lane = 0, alive = T.Bits(bundle.State.Alive); lane < T.Count && done + lane < results.Length; lane++)
            {
                results[done + lane] = (alive >> lane & 1) != 0 ? lanes[lane] : default;
            }
        }
    }

    public override ElementResult Describe(int element)
    {
        Span<ElementResult> lanes = stackalloc ElementResult[T.Count];
        Describe(element - element % T.Count, lanes);
        return lanes[element % T.Count];
    }

    [MethodImpl(Stage)]
    public override double HeatWork()
    {
        double work = 0;
        for (int element = 0, place = kernel.HeatWorkPlace; element < Count && place >= 0; element++)
        {
            work += LaneMath.Lane(ref HistoryOf(element / T.Count)[StateSize + place], element % T.Count);
        }

        return work;
    }

    public override void Delete(int element) => LaneMath.Lane(ref StateOf(element).Alive, element % T.Count) = 0;

    public override double ScaleMass(int element, double stepGrowth)
    {
        ref ElementState<T> state = ref StateOf(element);
        int lane = element % T.Count;
        ref double share = ref LaneMath.Lane(ref state.AddedShare, lane);
        double more = (1 + share) * (stepGrowth * stepGrowth - 1);
        share += more;
        LaneMath.Lane(ref state.StepFactor, lane) *= stepGrowth;
        return more * LaneMath.Lane(ref state.Mass, lane);
    }

    public override void Tap(int element) => (taps ??= new Spatial[bundleCount][])[element / T.Count] ??= new Spatial[corners * T.Count];

    public override Spatial ForceOn(int element, int corner) =>
        (T.Bits(StateOf(element).Alive) >> (element % T.Count) & 1) != 0 ? taps![element / T.Count]![corner * T.Count + element % T.Count] : default;

    public override void Archive(StateArchive archive)
    {
        Span<double> values = new double[stride];
        for (int element = 0; element < Count; element++)
        {
            Span<T> own = HistoryOf(element / T.Count);
            for (int i = 0; i < stride; i++)
            {
                values[i] = LaneMath.Lane(ref own[i], element % T.Count);
            }

            archive.Values(values);
            for (int i = 0; i < stride && archive.IsRestoring; i++)
            {
                LaneMath.Lane(ref own[i], element % T.Count) = values[i];
            }
        }
    }

    private void Keep(ref Bundle<T> bundle, T acting, Spatial[] tap)
    {
        for (int corner = 0; corner < corners; corner++)
        {
            for (int lane = 0; lane < T.Count; lane++)
            {
                tap[corner * T.Count + lane] = (T.Bits(acting) >> lane & 1) == 0 ? default
                    : new(-bundle.Force[corner].Lane(lane), rotations ? -bundle.Moment[corner].Lane(lane) : default);
            }
        }
    }
}
