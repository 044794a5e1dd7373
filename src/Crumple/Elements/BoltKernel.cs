using Crumple.Elements.Beams;
using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements;

/// <summary>
/// Elements of a bolt that is being tightened. The work of that comes from outside, as that of heat does.
/// A beam is shown the stretch that gives it the stated force, in place of its own; a solid's law sets its stress.
/// </summary>
internal sealed class BoltKernel<T>(Kernel<T> inner, Tightening tightening, double beamRigidity) : KernelDecorator<T>(inner) where T : unmanaged, ILanes<T>
{
    private readonly int innerWorkPlace = inner.HeatWorkPlace;

    public override int HistorySize => InnerSize + LaneMath.SizeOf<T, History>();

    public override int HeatWorkPlace => innerWorkPlace >= 0 ? innerWorkPlace : InnerSize;

    public static Kernel<T> Around(Kernel<T> kernel, Part part, Model model) => Tightening.Of(part, model) is { } tightening
        ? new BoltKernel<T>(kernel, tightening, part.Section is BeamSection section ? part.Material.YoungsModulus * section.Area : 0) : kernel;

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        LaneMath.View<T, History>(bundle.History[InnerSize..]).Number = tightening.Numbers<T>(elements);
        return Inner.Start(ref bundle, elements);
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        ref History history = ref LaneMath.View<T, History>(bundle.History[InnerSize..]);
        ref T work = ref bundle.History[HeatWorkPlace];
        T acts = tightening.Acts(history.Number, bundle.Increment, out T target), stored = bundle.State.InternalEnergy;
        if (beamRigidity == 0)
        {
            Inner.Update(ref bundle);
            work += acts & (stored - bundle.State.InternalEnergy);
            bundle.State.InternalEnergy = T.Select(acts, stored, bundle.State.InternalEnergy);
            return;
        }

        T length = Chord.Stretch(ref bundle, out Vec3<T> axis, out _, out T stretch), before = history.Tension;
        T taken = acts & T.Fma(target - before, length * (1 / beamRigidity), -stretch);
        Vec3<T> velocity = bundle.Velocity[1];
        bundle.Velocity[1] = Vec3<T>.Fma(taken * (bundle.Increment.Duration > 0 ? 1 / bundle.Increment.Duration : 0), axis, velocity);
        Inner.Update(ref bundle);
        bundle.Velocity[1] = velocity;
        history.Tension = bundle.Force[1].Dot(axis);
        work += taken * (before + history.Tension) * 0.5;
    }

    private struct History
    {
        public T Work, Number, Tension;
    }
}
