using Crumple.Loads;
using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Solvers.Static;

/// <summary>Chooses where each step ends: it cuts and regrows the step, and lands on output times, corners of curves, births and deaths.</summary>
internal sealed class StepPlanner
{
    /// <summary>A point of a curve is a corner if a step's chord would miss it by this share of the curve's range.</summary>
    private const double CornerShare = 2e-3;
    private const double SmallestShare = 1e-4, DefaultSteps = 20, Rounding = 1e-9;
    private readonly ImplicitControl control;
    private readonly (Curve Curve, double Start, bool IsRate, double Range)[] curves;
    private readonly double[] changes;
    private readonly double first;
    private double step;

    public StepPlanner(Structure structure)
    {
        Model model = structure.State.Model;
        control = model.Control<ImplicitControl>();
        step = first = control.FirstStep > 0 ? control.FirstStep : Math.Max(model.Control<Termination>().EndTime, 1e-30) / DefaultSteps;
        PrescribedMotion[] motions = [.. model.All<PrescribedMotion>().Concat(model.All<RigidWall>().Select(wall => wall.Motion).OfType<PrescribedMotion>())];
        IEnumerable<Curve> others = model.All<Temperature>().Select(load => load.Curve).Concat(model.All<ContactTolerances>().Select(own => own.Fit)).OfType<Curve>();
        curves = [.. structure.Features.OfType<Load>().SelectMany(load => load.Curves).Concat(others.Select(curve => (curve, 0.0))).Select(entry => (entry.Item1, entry.Item2, false))
            .Concat(motions.Select(motion => (motion.Curve, motion.Birth, motion.Quantity != MotionQuantity.Displacement))).Distinct()
            .Select(entry => (entry.Item1, entry.Item2, entry.Item3, entry.Item1.Y.Max() - entry.Item1.Y.Min()))];
        changes = [.. motions.Select(motion => (motion.Birth, motion.Death)).Concat(model.All<Support>().Select(support => (support.Birth, support.Death)))
            .Concat(model.All<ContactDefinition>().Select(contact => (contact.Birth, contact.Death))).Concat(model.All<RigidWall>().Select(wall => (wall.Birth, wall.Death)))
            .Concat(model.All<ImplicitDynamics>().Select(dynamics => (dynamics.Birth, Death: dynamics.Burial))).SelectMany(life => new[] { life.Birth, life.Death }).Distinct().Order()];
    }

    /// <summary>Whether something is born or dies at a time, which upsets the balance.</summary>
    public bool ChangesAt(double time) => Array.BinarySearch(changes, time) >= 0;

    public double Plan(double time, double output, double end)
    {
        double wanted = Math.Min(step, Largest(time)), slack = Rounding * wanted;
        double stop = Math.Min(end, changes.FirstOrDefault(change => change > time, end));
        stop = output > time + slack && output < stop - slack ? output : stop;
        stop = Math.Min(stop, control.LargestStep?.X.FirstOrDefault(point => point > time + slack, stop) is { } key && key < stop - slack && control.LargestStep.X.Length > 1 ? key : stop);

        // Looking a little beyond the step spares the next one from being a sliver.
        for (double horizon = Math.Min(stop, time + 2 * wanted); FindCorner(time + slack, horizon - slack) is { } corner;)
        {
            stop = horizon = corner;
        }

        double count = Math.Ceiling((stop - time) / wanted - 1e-6);
        return count <= 1 ? stop : time + (count <= 3 ? (stop - time) / count : wanted);
    }

    /// <summary>Whether every curve goes on over a step much as it did over the last.</summary>
    public bool IsSteady(double before, double from, double to) => Array.TrueForAll(curves, entry =>
    {
        (double last, double next) = (Rate(before, from), Rate(from, to));
        return Math.Abs(next - last) <= 0.3 * Math.Max(Math.Abs(last), Math.Abs(next));

        double Rate(double start, double end) => entry.IsRate ? entry.Curve.At(0.5 * (start + end) - entry.Start) : (entry.Curve.At(end - entry.Start) - entry.Curve.At(start - entry.Start)) / (end - start);
    });

    /// <summary>False if the step is too small to cut.</summary>
    public bool Cut(double failed)
    {
        step = failed / 3;
        return step >= SmallestShare * first;
    }

    public void Grow(double time) => step = Math.Min(2 * step, Largest(time));

    public void Archive(StateArchive archive) => archive.Value(ref step);

    private double Largest(double time) => control.LargestStep?.At(time) is double limit and > 0 ? limit : control.Grows ? 10 * first : first;

    /// <summary>The point of any curve that a straight step would miss by most.</summary>
    private double? FindCorner(double from, double to)
    {
        (double worst, double? corner) = (CornerShare, null);
        foreach ((Curve curve, double start, _, double range) in curves)
        {
            (double low, double high) = (curve.At(from - start), curve.At(to - start));
            for (int point = curve.LineAt(from - start); point < curve.X.Length && curve.X[point] + start < to; point++)
            {
                double time = curve.X[point] + start, miss = time > from && range > 0 ? Math.Abs(curve.Y[point] - low - (high - low) * (time - from) / (to - from)) / range : 0;
                (worst, corner) = miss > worst ? (miss, time) : (worst, corner);
            }
        }

        return corner;
    }
}
