using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Survey.Occupancy;

/// <summary>A study that has passed its guards, as the arrays that the methods work on.</summary>
internal sealed class OccupancyProblem
{
    private readonly double[] outside;
    private readonly Lazy<SweepPlan> plan;

    /// <param name="weights">Null if the sites are independent.</param>
    public OccupancyProblem(
        OccupancyStudy study,
        NeighbourhoodWeight? weights,
        Parameterisation parameterisation,
        Work work
    )
    {
        Study = study;
        Rows = study.UsableRows();
        outside = study.Outside();
        int[] siteOfVisit = Array.ConvertAll(Rows, row => study.Table.SiteOfRow[row]);
        double[] seen = Vectors.Gather(study.Recorded, Rows);
        int[] visited = [.. siteOfVisit.Distinct().Order()];
        OccupancyDoubts.RequireEstimable(study, siteOfVisit, seen);
        Design detection = study.Detection;
        double[]? offset = detection.Offset is null ? null : Vectors.Gather(detection.Offset, Rows);
        Evidence = Evidence.OfVisits(new(siteOfVisit, seen, new(detection, Rows, work), offset), outside);
        plan = new(() => new(weights!));
        if (weights is null)
        {
            Basis = new(new OrthogonalBasis(study.Occupancy, visited, work), [], Visits.Basis);
            double[][] columns = Basis.Effects.Express(study.Occupancy.Columns);
            Independent = new(
                Array.ConvertAll(columns, BinaryTerms.Known),
                study.Occupancy.Offset is { } own ? BinaryTerms.Known(own) : null,
                visited,
                Evidence
            );
            return;
        }

        WeightSymmetry.Of(weights, work).Require();
        var options = new LatticeOptions { Neighbourhood = weights, Missing = MissingResponses.Impute };
        var problem = new LatticeProblem(study.Occupancy, options, Family.Logistic, work);
        Terms = new(problem, parameterisation, fillsMissing: true, skipsIncomplete: true);
        Basis = JointBasis.Of(Terms, Evidence);
        Independent = IndependentLikelihood.Of(Terms, Evidence);
    }

    public OccupancyStudy Study { get; }

    /// <summary>The rows of the study's visits that enter the fit.</summary>
    public int[] Rows { get; }

    public Evidence Evidence { get; }

    public Visits Visits => Evidence.Visits!;

    public JointBasis Basis { get; }

    /// <summary>Null if the sites are independent.</summary>
    public BinaryTerms? Terms { get; }

    /// <summary>The likelihood without dependence.</summary>
    public IndependentLikelihood Independent { get; }

    /// <summary>The evidence of the same visits, had they seen something else.</summary>
    /// <param name="recorded">A value for every row of the study's visits.</param>
    public Evidence Seeing(double[] recorded) =>
        Evidence.OfVisits(Visits with { Seen = Vectors.Gather(recorded, Rows) }, outside);

    /// <summary>The likelihood with dependence.</summary>
    public SimulatedSurface Surface(Evidence evidence, SamplerChoice choice, long seed, Work work) =>
        new(Terms!, new(Terms!, plan.Value, choice, work), evidence, seed, work);

    /// <summary>A quick estimate from some evidence, or null if it has none.</summary>
    /// <param name="start">Working coefficients to start from, or null for those without dependence.</param>
    public Refit? Refit(Evidence evidence, double[]? start, SamplerChoice choice, long seed, Work work) =>
        Terms is null
            ? HiddenRefits.Of(Independent with { Evidence = evidence }, work)
            : HiddenRefits.Of(Surface(evidence, choice, seed, work), start);

    /// <summary>Each site's chance that all of its visits would miss the species.</summary>
    public double[] MissChances(ReadOnlySpan<double> working)
    {
        double[] logs = new double[Study.SiteCount];
        (Visits with { Seen = new double[Rows.Length] }).AddLogChances(working[^Evidence.Size..], logs);
        return Array.ConvertAll(logs, Math.Exp);
    }
}
