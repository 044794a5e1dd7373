using Crumple.State;

namespace Crumple.Contact;

/// <summary>Asks every interface of a run what users need to know of it.</summary>
internal static class ContactAudit
{
    public static ContactFindings Inspect(IEnumerable<Feature> features)
    {
        var findings = new ContactFindings();
        foreach (IContactFeature contact in features.OfType<IContactFeature>())
        {
            contact.Audit(findings);
        }

        return findings;
    }

    public static void Pressure(IEnumerable<Feature> features, Span<double> byNode)
    {
        byNode.Clear();
        foreach (IContactFeature contact in features.OfType<IContactFeature>())
        {
            contact.AddPressure(byNode);
        }
    }
}
