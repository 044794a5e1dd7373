using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Keywords.Families;

internal static class MaterialKeywords
{
    private const string ElasticFields = "mid@label ro@density e@stress pr";

    public static void Register(KeywordTable table)
    {
        table.Material("MAT_ELASTIC MAT_001", Elastic.Read).Card($"{ElasticFields} !da !db ~k");
        table.Material("MAT_PLASTIC_KINEMATIC MAT_003", PlasticKinematic.Read)
            .Cards($"{ElasticFields} sigy@stress etan@stress beta", "src@rate srp fs vp");
        table.Material("MAT_PIECEWISE_LINEAR_PLASTICITY MAT_024", PiecewiseLinearPlasticity.Read)
            .Cards($"{ElasticFields} sigy@stress etan@stress fail=1e21 tdel@time", "c@rate p lcss !lcsr vp - ~rfiltf", "eps[1-8]", "es[1-8]@stress")
            .Substitutes("tdel", "elements are not deleted for their time step");
        table.Material("MAT_MOONEY-RIVLIN_RUBBER MAT_MOONEY_RIVLIN_RUBBER MAT_027", MooneyRivlin.Read)
            .Cards("mid@label ro@density pr a@stress b@stress !ref", "~sgl ~sw ~st ~lcid");
        table.Material("MAT_RIGID MAT_020", RigidBodyCards.ReadMaterial)
            .Cards($"{ElasticFields} !n !couple !m ~alias@text", "cmo con1 con2 !spcnid !xspc !yspc !zspc", "lco_or_a1 a2 a3 v1 v2 v3 ~bndlco");
    }
}
