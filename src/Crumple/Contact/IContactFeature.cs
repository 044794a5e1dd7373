namespace Crumple.Contact;

/// <summary>A feature that is an interface, sliding or tied.</summary>
internal interface IContactFeature
{
    /// <summary>Adds what it finds as the nodes stand. It changes nothing that affects the run.</summary>
    void Audit(ContactFindings findings);

    /// <summary>Adds its present normal force over area, by node index.</summary>
    void AddPressure(Span<double> byNode);
}
