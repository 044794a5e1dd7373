using Crumple.Modeling;

namespace Crumple.Output.Histories;

/// <summary>The name and columns of a CSV history. Scripts rely on both: add columns at the end, and never change one.</summary>
/// <param name="Kind">What asks for it.</param>
/// <param name="Name">The file's name without its extension.</param>
/// <param name="Header">Its first line.</param>
/// <param name="IsAlwaysWritten">Also when the deck does not ask for it.</param>
internal sealed record HistoryFormat(HistoryKind Kind, string Name, string Header, bool IsAlwaysWritten = false)
{
    public static IReadOnlyList<HistoryFormat> All { get; } =
    [
        new(HistoryKind.Energy, "energy", "time,dt,kinetic,internal,hourglass,contact,friction,damping,wall,eroded,external_work,px,py,pz", IsAlwaysWritten: true),
        new(HistoryKind.Parts, "parts", "time,id,mass,kinetic,internal,hourglass,vx,vy,vz", IsAlwaysWritten: true),
        new(HistoryKind.Contacts, "contacts", "time,contact,part,other,fx,fy,fz,penetration", IsAlwaysWritten: true),
        new(HistoryKind.Walls, "walls", "time,id,normal,fx,fy,fz,ux,uy,uz", IsAlwaysWritten: true),
        new(HistoryKind.Reactions, "reactions", "time,node,fx,fy,fz,mx,my,mz"),
        new(HistoryKind.Nodes, "nodes", "time,id,x,y,z,vx,vy,vz,ax,ay,az"),
        new(HistoryKind.Elements, "elements", "time,type,id,sxx,syy,szz,sxy,syz,szx,plastic_strain"),
        new(HistoryKind.Sections, "sections", "time,id,fx,fy,fz,mx,my,mz"),
    ];

    public string FileName => Name + ".csv";
}
