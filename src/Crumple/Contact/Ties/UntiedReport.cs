using Crumple.Modeling;

namespace Crumple.Contact.Ties;

/// <summary>What users are told of the nodes that a tie does not hold.</summary>
internal static class UntiedReport
{
    public static string Reason(TieStatus status) => status switch
    {
        TieStatus.TooFar => "no face of the second side is within the tying distance",
        TieStatus.Beside => "it lies beyond the edge of the second side",
        TieStatus.SameBody => "it and the face under it belong to one rigid body",
        TieStatus.Shared => "it is itself a node of the second side",
        TieStatus.Massless => "it has no mass",
        TieStatus.Failed => "its tie has failed",
        _ => "its element, or the one that held it, has been deleted",
    };

    /// <summary>Most nodes of a whole part are meant to stay untied, but those that were named one by one are not.</summary>
    public static void Warn(TiedContact contact, int untied, int tied, DiagnosticList diagnostics)
    {
        bool named = contact.First.NodeIds.Length + contact.First.Segments.Length > 0;
        if (!contact.TiesOnTouch && (tied == 0 || (named && untied > 0)))
        {
            diagnostics.Warning("untied-nodes", contact.Location, FormattableString.Invariant($"contact {contact.Id} leaves {untied} of its {untied + tied} nodes untied at the start"),
                "'crumple check' lists each with the reason. Negative values of SST and MST set the tying distance.");
        }
    }
}
