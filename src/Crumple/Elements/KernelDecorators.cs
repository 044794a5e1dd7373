using Crumple.Modeling;

namespace Crumple.Elements;

/// <summary>A kernel that adds to another. It keeps any history of its own after the other's.</summary>
internal abstract class KernelDecorator<T>(Kernel<T> inner) : Kernel<T> where T : unmanaged, ILanes<T>
{
    public override int[] Corners => Inner.Corners;

    public override bool HasRotations => Inner.HasRotations;

    public override bool TurnsExactly => Inner.TurnsExactly;

    public override int HistorySize => InnerSize;

    public override double ExposedStepFactor => Inner.ExposedStepFactor;

    public override INodalAverage<T>? Average => Inner.Average;

    protected Kernel<T> Inner { get; } = inner;

    protected int InnerSize { get; } = inner.HistorySize;

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements) => Inner.Start(ref bundle, elements);

    public override void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results) => Inner.Describe(ref bundle, results);
}

/// <summary>Has the other's mass, and neither stiffness nor a time step.</summary>
internal sealed class MassOnly<T>(Kernel<T> inner) : KernelDecorator<T>(inner) where T : unmanaged, ILanes<T>
{
    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        bundle.Force = default;
        bundle.Moment = default;
        bundle.StableStep = double.PositiveInfinity;
    }
}

/// <summary>Deletes the elements whose stable step, before any safety factor, is below a limit.</summary>
internal sealed class StepLimited<T>(Kernel<T> inner, double smallest) : KernelDecorator<T>(inner) where T : unmanaged, ILanes<T>
{
    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        Inner.Update(ref bundle);
        bundle.Failed |= bundle.StableStep < smallest;
    }
}
