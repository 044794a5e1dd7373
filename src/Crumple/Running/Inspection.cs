using Crumple.Elements;
using Crumple.Modeling;
using Crumple.Output;
using static System.FormattableString;

namespace Crumple.Running;

/// <summary>What <c>check</c> finds in a model without solving it.</summary>
internal sealed class Inspection(Setup setup)
{
    private readonly Measurements measurements = new(setup.Structure);

    public IEnumerable<string> Lines()
    {
        ILookup<int, ElementGroup> groups = setup.Structure.Elements.Groups.ToLookup(group => group.Part.Id);
        string PartLine(Part part, int index) => Invariant($"{part.Id,10} {groups[part.Id].Sum(group => group.Count),10} {measurements.OfPart(index).Mass,12:G6}  {part.Title}");
        return [.. Overview.Lines(setup), $"{"part",10} {"elements",10} {"mass",12}  title", .. setup.Model.Parts.Select(PartLine), ""];
    }

    public void WriteJson(Stream stream) => Summary.Write(stream, setup.Diagnostics.Items, json =>
    {
        ElementEvent first = setup.Structure.FirstStep;
        double step = Overview.FirstStep(setup.Structure);
        Summary.WriteModel(json, setup, measurements);
        Summary.WriteStep(json, setup.Structure, step, step, new(first.Group, first.Element));
    });
}
