using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Keywords.Families;

/// <summary>The materials of solids, shells and beams, and equations of state.</summary>
internal static class MaterialKeywords
{
    private const string Head = "mid@label ro@density", ElasticFields = $"{Head} e@stress pr";
    private const string Piecewise = $"{ElasticFields} sigy@stress etan@stress fail=1e21 tdel@time";

    public static void Register(KeywordTable table)
    {
        table.Material("MAT_ELASTIC MAT_001", Elastic.Read).Card($"{ElasticFields} da db ~k").Substitutes("da db", "resultant beams are not damped");
        table.Material("MAT_RIGID MAT_020", RigidBodyCards.ReadMaterial)
            .Cards($"{ElasticFields} !n !couple !m ~alias@text", "cmo con1 con2 !spcnid !xspc !yspc !zspc", "lco_or_a1 a2 a3 v1 v2 v3 ~bndlco");
        RegisterMetals(table);
        RegisterSoft(table);
        RegisterFluids(table);
    }

    private static void RegisterMetals(KeywordTable table)
    {
        table.Material("MAT_PLASTIC_KINEMATIC MAT_003", PlasticKinematic.Read)
            .Cards($"{ElasticFields} sigy@stress etan@stress beta", "src@rate srp fs vp");
        table.Material("MAT_ISOTROPIC_ELASTIC_PLASTIC MAT_012", PlasticKinematic.ReadIsotropic).Card($"{Head} g@stress sigy@stress etan@stress bulk@stress");
        table.Material("MAT_ISOTROPIC_ELASTIC_FAILURE MAT_013", ReadIsotropicFailure).Cards($"{Head} g@stress sigy@stress etan@stress bulk@stress", "epf prf@stress !rem trem@time");
        table.Material("MAT_PIECEWISE_LINEAR_PLASTICITY MAT_024", ReadPiecewise).Options("LOG_INTERPOLATION")
            .Cards(Piecewise, "c@rate p lcss lcsr vp - ~rfiltf", "eps[1-8]", "es[1-8]@stress")
            .CurveOf("lcss", "stress", "ratio").CurveOf("lcsr", "ratio", "rate");
        table.Material("MAT_MODIFIED_PIECEWISE_LINEAR_PLASTICITY MAT_123", PiecewiseLinearPlasticity.ReadModified)
            .Cards(Piecewise, "c@rate p lcss lcsr vp epsthin epsmaj numint", "eps[1-8]", "es[1-8]@stress")
            .CurveOf("lcss", "stress", "ratio").CurveOf("lcsr", "ratio", "rate").Note("A negative EPSTHIN or EPSMAJ acts as the positive one.");
        table.Material("MAT_POWER_LAW_PLASTICITY MAT_018", PowerLaw.Read).Cards("mid@label ro e pr k n src srp", "sigy epsf vp");
        table.Material("MAT_STRAIN_RATE_DEPENDENT_PLASTICITY MAT_019", card => RateDependentYield.Read(card, card.RequiredCurve("lc1"))).Cards("mid@label ro e pr vp", "lc1 etan !lc2 !lc3 !lc4 tdel ~rdef");
        table.Material("MAT_JOHNSON_COOK MAT_015", JohnsonCook.Read)
            .Cards($"{Head} g@stress e@stress pr dtf@time vp rateop", "a@stress b@stress n c m tm tr epso@rate=1", "cp@specificenergy pc@stress spall=2 ~it d[1-4]", "d5 c2 erod efmin=1e-6 numint ~k ~eps1 !dmodel")
            .Note("RATEOP 4 and 5 are refused. A solid without an equation of state takes its bulk modulus from E and PR.");
        table.Material("MAT_SIMPLIFIED_JOHNSON_COOK MAT_098", JohnsonCook.ReadSimplified)
            .Cards($"{ElasticFields} vp", "a@stress b@stress n c psfail sigmax@stress sigsat@stress epso@rate=1");
        table.Material("MAT_SIMPLIFIED_JOHNSON_COOK_ORTHOTROPIC_DAMAGE MAT_099", ReadRupture)
            .Cards($"{ElasticFields} vp eppfr !lcdm numint", "a@stress b@stress n c psfail sigmax@stress sigsat@stress epso@rate=1").Refuses("psfail", "the stress does not fade before the rupture at EPPFR");
        table.Material("MAT_MODIFIED_JOHNSON_COOK MAT_107", ReadModifiedJohnsonCook)
            .Cards("mid@label ro e pr !beta xsi cp alpha", "e0dot=1 tr tm t0 !flag1 flag2", "a b n c m", "q1 c1 q2 c2", "dc=1 wc d[1-5]", "tc tauc")
            .Substitutes("alpha", "the heat of plastic work does not expand the metal").Substitutes("tauc", "no element is deleted for its shear stress");
        table.Material("MAT_TRANSVERSELY_ANISOTROPIC_ELASTIC_PLASTIC MAT_037", HillPlasticity.ReadTransverse).Card($"{ElasticFields} sigy@stress etan@stress r=1 hlcid")
            .Options("ECHANGE NLP_FAILURE NLP2").Card("idscale ea coe icfld - ~strainlt", card => card.Has("ECHANGE") || card.Has("NLP_FAILURE") || card.Has("NLP2"))
            .Substitutes("idscale ea coe", "the modulus does not fall with plastic strain").Substitutes("icfld", "no index of formability is written");
        table.Material("MAT_HILL_3R MAT_122", card => HillPlasticity.Read(card, Axes(card, 0, 2, 3)))
            .Cards("mid@label ro e pr hr=1 p1 p2", "r00 r45 r90 lcid e0", "aopt", "- - - a[1-3]", "v[1-3] d[1-3] beta");
        table.Material("MAT_3-PARAMETER_BARLAT MAT_3_PARAMETER_BARLAT MAT_036", card => HillPlasticity.Read(card, Axes(card, 0, 2, 3)))
            .Cards("mid@label ro e pr hr=1 p1 p2 ~iter", "m=2 r00 r45 r90 lcid e0 !spi ~p3", "aopt !c !p !vlcid - !pb ~hta ~htb", "- - - a[1-3] ~htc ~htd", "v[1-3] d[1-3] beta ~htflag")
            .Substitutes("m", "the exponent is 2, which is Hill's criterion with the same Lankford ratios");
        table.Material("MAT_JOHNSON_HOLMQUIST_CERAMICS MAT_110", Ceramic.Read).Cards("mid@label ro g a b c m n", "epsi=1 t sfmax=1e20 hel phel beta", "d1 d2 k1 k2 k3 fs");
        table.Material("MAT_SPOTWELD MAT_100", ReadWeld)
            .Cards("mid@label ro e pr sigy eh dt tfail", "efail nrr nrs nrt mrr mss mtt nf").Card("rs opt ~fval true_t !asff !beta - dmgopt", "DAMAGE-FAILURE")
            .Substitutes("dt", "welds gain mass only through DT2MS on *CONTROL_TIMESTEP").Substitutes("nf", "the weld's forces are not filtered")
            .Substitutes("true_t", "the weld's own length is used").Substitutes("dmgopt", "damage grows with plastic strain alone, and a weld that reaches its strength breaks at once")
            .Note("OPT above 1 is refused.");
    }

    private static void RegisterSoft(KeywordTable table)
    {
        table.Material("MAT_MOONEY-RIVLIN_RUBBER MAT_MOONEY_RIVLIN_RUBBER MAT_027", MooneyRivlin.Read).Cards($"{Head} pr a@stress b@stress ~ref", "sgl=1 sw=1 st=1 lcid").Note("Without A and B, they are fitted to the test curve.");
        table.Material("MAT_BLATZ-KO_RUBBER MAT_BLATZ_KO_RUBBER MAT_007", BlatzKo.Read).Card($"{Head} g@stress ~ref");
        table.Material("MAT_VISCOELASTIC MAT_006", card => Viscoelastic.Read(card, card.Real("beta"))).Card($"{Head} bulk@stress g0@stress gi@stress beta@rate");
        table.Material("MAT_KELVIN-MAXWELL_VISCOELASTIC MAT_KELVIN_MAXWELL_VISCOELASTIC MAT_061", card => Viscoelastic.Read(card, card.Choice("fo", 0, 1) == 0 ? card.Real("dc") : 1 / card.Real("dc")))
            .Card("mid@label ro bulk g0 gi dc fo ~so");
        table.Material("MAT_CRUSHABLE_FOAM MAT_063", card => CrushableFoam.Read(card, card.RequiredCurve("lcid"))).Card($"{ElasticFields} lcid tsc@stress damp=0.1 !model");
        table.Material("MAT_LOW_DENSITY_FOAM MAT_057", card => LowDensityFoam.Read(card, card.RequiredCurve("lcid")))
            .Cards($"{Head} e@stress lcid tc@stress=1e20 hu=1 beta@rate damp=0.05", "shape=1 !fail bvflag ed@stress beta1@rate ~kcon ~ref");
        table.Material("MAT_FU_CHANG_FOAM MAT_083", ReadRateFoam)
            .Cards("mid@label ro e ~kcon tc=1e20 !fail damp=0.05 tbid@label", "bvflag sflag ~rflag tflag !pvid ~sraf ~ref hu", "!d0 !n0 !n1 !n2 !n3 !c0 !c1 !c2", "!c3 !c4 !c5 !aij !sij ~minr ~maxr shape", "expon=1 ~riuld ~pdopt")
            .Substitutes("tflag", "tension is linear, with the modulus E").Substitutes("expon", "the exponent of unloading is 1")
            .Note("From a curve or a table. The rate is that of the fastest compression, smoothed over about twelve cycles.");
        table.Material("MAT_SOIL_AND_FOAM MAT_005", SoilAndFoam.Read).Cards("mid@label ro g bulk a0 a1 a2 pc", "vcr ~ref lcid", "eps[1-8]", "eps[9-10]", "p[1-8]", "p[9-10]");
        table.Material("MAT_HONEYCOMB MAT_026", card => Honeycomb.Read(card, card.RequiredCurve("lca"), Axes(card, 0, 2)))
            .Cards($"{ElasticFields} sigy@stress vf mu=0.05 bulk", "lca lcb lcc lcs lcab lcbc lcca lcsr", "eaau@stress ebbu@stress eccu@stress gabu@stress gbcu@stress gcau@stress aopt !macf=1")
            .Cards("~xp ~yp ~zp a[1-3]", "d[1-3] tsef ssef ~v[1-3]");
        table.Material("MAT_MODIFIED_HONEYCOMB MAT_126", ReadModifiedHoneycomb)
            .Cards($"{ElasticFields} sigy@stress vf mu=0.05 bulk", "lca lcb lcc lcs lcab lcbc lcca lcsr", "eaau@stress ebbu@stress eccu@stress gabu@stress gbcu@stress gcau@stress aopt !macf=1")
            .Cards("~xp ~yp ~zp a[1-3] ~rfac !pru", "d[1-3] tsef ssef vref tref ~shdflg").Substitutes("vref tref", "a crushed element stays an ordinary solid").Note("A negative LCA is refused.");
    }

    private static void RegisterFluids(KeywordTable table)
    {
        table.Material("MAT_NULL MAT_009", NullMaterial.Read, hasElasticity: false).Card($"{Head} pc@stress mu@viscosity terod cerod ym@stress pr");
        table.Material("MAT_ELASTIC_FLUID MAT_001_FLUID", ElasticFluid.Read).Cards($"{ElasticFields} ~da ~db k@stress", "vc cp@stress=1e20");
        table.Material("MAT_ELASTIC_PLASTIC_HYDRO MAT_010", ElasticPlasticHydro.Read)
            .Cards($"{Head} g@stress sigy@stress eh@stress pc@stress fs !charl", "eps[1-8]", "eps[9-16]", "es[1-8]@stress", "es[9-16]@stress");
        table.Define("EOS_LINEAR_POLYNOMIAL EOS_001", IdSpaces.EquationsOfState, "eosid", LinearPolynomial.Read).Cards("eosid@label c[0-3]@stress c[4-6]", "e0@stress v0");
        table.Define("EOS_GRUNEISEN EOS_004", IdSpaces.EquationsOfState, "eosid", Gruneisen.Read).Cards("eosid@label c@velocity s[1-3] gamma0 a e0@stress", "v0 - !lcid");
        table.Define("EOS_TABULATED EOS_009", IdSpaces.EquationsOfState, "eosid", TabulatedPressure.Read).Card("eosid@label gama e0@stress v0 lcc lct")
            .Card("ev[1-5]:16", IsListed).Card("ev[6-10]:16", IsListed).Card("c[1-5]:16@stress", IsListed).Card("c[6-10]:16@stress", IsListed).Card("t[1-5]:16", IsListed).Card("t[6-10]:16", IsListed);
    }

    private static bool IsListed(Card card) => card.Real("lcc") == 0;

    /// <summary>A negative TBID says that the table holds the logarithms of its rates.</summary>
    private static LowDensityFoam ReadRateFoam(Card card)
    {
        CurveTable? table = card.Table("tbid");
        bool logarithmic = card.Real("tbid") < 0 || table?.Values[0] < 0;
        return new(table?.Curves[0] ?? card.RequiredCurve("tbid"))
        {
            YoungsModulus = card.Real("e"),
            Cutoff = card.Real("tc"),
            Unloading = card.Real("hu") == 0 ? 1 : Math.Clamp(card.Real("hu"), 0, 1),
            Shape = card.Real("shape") == 0 ? 1 : card.Real("shape"),
            Damping = card.Real("damp"),
            KeepsBulkViscosity = card.Real("bvflag") != 0,
            Faster = table is { Values.Length: > 1 } ? new(table, logarithmic, IsEngineering: card.Real("sflag") != 0) : null,
        };
    }

    private static Honeycomb ReadModifiedHoneycomb(Card card)
    {
        foreach (string field in "lca eccu lcsr tsef".Split(' ').Where(field => card.Real(field) < 0))
        {
            card.Unsupported(field, "each stress has its own limit against its own strain");
        }

        return Honeycomb.Read(card, card.RequiredCurve("lca"), Axes(card, 0, 2)) with { ByOwnStrain = true };
    }

    private static DeformableMaterial Failing(Material metal, FailureCriteria criteria) => (DeformableMaterial)metal with { Criteria = criteria.Count > 0 ? [criteria] : [] };

    private static DeformableMaterial ReadIsotropicFailure(Card card) =>
        Failing(PlasticKinematic.ReadIsotropic(card), new() { PlasticStrain = Metal.Limit(card.Real("epf")), SmallestPressure = -Metal.Limit(-card.Real("prf")) }) with
        {
            SmallestStep = card.Real("trem"),
        };

    private static DeformableMaterial ReadRupture(Card card) =>
        Failing(JohnsonCook.ReadSimplified(card), new() { PlasticStrain = Metal.Limit(card.Real("eppfr")), Points = card.Real("numint") == 0 ? FailureCriteria.AllPoints : card.Real("numint") });

    private static Material ReadModifiedJohnsonCook(Card card)
    {
        if (card.Real("t0") != 0 && card.Real("t0") != card.Real("tr"))
        {
            card.Unsupported("t0", "the metal starts at room temperature, TR");
        }

        return ModifiedJohnsonCook.Read(card);
    }

    private static Material ReadPiecewise(Card card) => card.Has("LOG_INTERPOLATION") ? PiecewiseLinearPlasticity.ReadLogarithmic(card) : PiecewiseLinearPlasticity.Read(card);

    private static Material ReadWeld(Card card) => SpotWeld.Read(card, card.Choice("opt", -9, -2, -1, 0, 1), card.Real("rs"));

    /// <summary>A negative AOPT names a coordinate system.</summary>
    private static MaterialAxes Axes(Card card, params ReadOnlySpan<int> options)
    {
        double angle = card.Form.Contains("beta") ? double.DegreesToRadians(card.Real("beta")) : 0;
        if (card.Real("aopt") < 0)
        {
            return new(card.Axes("aopt"), default, angle);
        }

        int option = card.Choice("aopt", options);
        Vector3d first = option == 0 ? default : card.Direction(option == 2 ? "a1" : "v1");
        Matrix3d axes = Matrix3d.Axes(first, card.Direction("d1"));
        if (option != 0 && (first == default || (axes.Y == default && card.Form.Contains("macf"))))
        {
            throw card.Abandon("aopt", "bad-value", "the material's axes are not defined", "Give the vectors that AOPT asks for: a and d, not parallel, for 2; v for 3.");
        }

        return option == 2 ? new(axes) : new(null, first, angle);
    }
}
