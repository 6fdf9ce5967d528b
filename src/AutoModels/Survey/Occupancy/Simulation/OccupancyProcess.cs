using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Building;
using AutoModels.Numerics;
using AutoModels.Survey.Occupancy.Tables;

namespace AutoModels.Survey.Occupancy.Simulation;

/// <summary>An occupancy model at known coefficients, on one study. Threads may share it.</summary>
internal sealed class OccupancyProcess
{
    private readonly VisitLayout layout;
    private readonly NeighbourhoodWeight? weights;
    private readonly AutoLogisticModel map;
    private readonly double[] outside;

    /// <param name="weights">Null if the sites are independent.</param>
    /// <param name="coefficients">Those of occupancy, each neighbourhood's η, and then those of detection.</param>
    public OccupancyProcess(
        OccupancyStudy study,
        VisitLayout layout,
        NeighbourhoodWeight? weights,
        Parameterisation parameterisation,
        double[] coefficients
    )
    {
        Study = study;
        this.layout = layout;
        this.weights = weights;
        Coefficients = coefficients;
        Rows = study.UsableRows();
        outside = study.Outside();

        // Independent sites are a map in which no site has a neighbour.
        NeighbourhoodWeight links = weights
            ?? new(study.Occupancy.Data, SparseRows.Of(study.SiteCount, _ => []), new("none"));
        map = new(study.Occupancy, links, parameterisation, OfMap(coefficients));
    }

    public OccupancyStudy Study { get; }

    /// <inheritdoc cref="OccupancyStudy.UsableRows"/>
    public int[] Rows { get; }

    public double[] Coefficients { get; }

    /// <summary>For a Bayesian fit: each draw takes its coefficients from one of these.</summary>
    public DrawTable? Posterior { get; init; }

    /// <summary>Warnings about a table that the model was moved to.</summary>
    public string[] Doubts { get; private init; } = [];

    public bool IsIndependent => weights is null;

    public SweepPlan Plan => map.Plan;

    public NeighbourhoodWeight Links => map.Neighbourhood;

    /// <summary>The same model on another table, which is given this one's number of visits if it shows none.</summary>
    /// <param name="needsVisits">False if only its sites are wanted, unless it holds responses.</param>
    public OccupancyProcess On(SpatialData data, bool needsVisits, Work work)
    {
        string? IfThere(string? column) => column is not null && data.FindColumn(column) is not null ? column : null;
        var own = new VisitLayout(IfThere(layout.VisitColumn), IfThere(layout.ReplicateColumn));
        var plain = Formula.Parse("~ 1");
        var bare = VisitTable.Read(data, Study.Occupancy.Formula, plain, own);
        bool hasRecords = OccupancyStudy.ResponseDesign(bare, Study.Occupancy.Formula).KnownResponse() is not null;
        int mostVisits = Study.Table.RowsOfSites().Max(rows => rows.Length);
        string[] doubts = [];
        Column?[] summaries = [.. Study.Occupancy.Formula.RequireResponse().Columns().Select(data.FindColumn)];
        bool isOneASite = own.VisitColumn is null && bare.Rows.SiteCount == data.SiteCount && !summaries.Contains(null);
        if (hasRecords && mostVisits > 1 && isOneASite)
        {
            // A fit's own Data has such a column, which sums up the visits and must not be taken for one.
            doubts =
            [
                $"{data.Name} has one response for each site, and not one for each visit, so it was not used. "
                    + "To take visits into account, give them as numbered columns, or as rows with the fit's -Visit.",
            ];
            data = data.With(columns: [.. data.Columns.Where(column => !summaries.Contains(column))]);
            hasRecords = false;
        }

        bool isBare = !needsVisits && !hasRecords;
        own = own with { VisitCount = hasRecords || isBare ? null : mostVisits };
        OccupancyStudy study = (isBare ? Study with { Detection = new(plain, Study.Table.Rows) } : Study).On(data, own);
        NeighbourhoodWeight? moved = weights is null ? null : MovedWeights.To(weights, study.Occupancy.Data, work);
        if (moved is not null)
        {
            WeightSymmetry.Of(moved, work).Require();
        }

        return new(study, own, moved, map.Parameterisation, Coefficients)
        {
            Posterior = Posterior,
            Doubts = [.. doubts, .. moved?.Warnings ?? []],
        };
    }

    /// <summary>The coefficients of a numbered draw.</summary>
    public double[] CoefficientsOf(long seed, long number) =>
        AutoLogisticModel.CoefficientsOf(Coefficients, Posterior, seed, number);

    /// <summary>The log odds that each row's visit sees the species, if it is there.</summary>
    public double[] DetectionLogits(double[] coefficients) =>
        Study.Detection.LinearPredictor(coefficients.AsSpan(coefficients.Length - Study.Detection.Names.Count));

    /// <summary>
    /// The log of each site's chance that all the visits that were made to it would miss the species.
    /// </summary>
    public double[] LogMissChances(double[] coefficients)
    {
        double[] logits = Study.HasRecords ? DetectionLogits(coefficients) : [];
        return Study.SumOverVisits(row => double.IsNaN(logits[row]) ? 0 : -LogisticCurve.LogOnePlusExp(logits[row]));
    }

    /// <summary>The model's maps, before anything is seen.</summary>
    public MapDistribution Maps(double[] coefficients)
    {
        double[] ofMap = OfMap(coefficients);
        double[] field = map.Field(ofMap);
        AutoLogisticModel.RequireField(Study.Occupancy, Links.Set, field, outside);
        double[] start = Array.ConvertAll(Study.Known(), known => known == 1 ? 1.0 : 0);
        return new(field, ofMap[map.Layout.Dependence], outside, start);
    }

    /// <summary>Its maps given what the visits saw.</summary>
    public MapDistribution MapsGivenVisits(double[] coefficients)
    {
        MapDistribution free = Maps(coefficients);
        Vectors.AddScaled(free.Field, 1, LogMissChances(coefficients));
        return free with { Held = [.. free.Start.Select((seen, site) => seen == 1 ? 1 : outside[site])] };
    }

    private double[] OfMap(double[] coefficients)
    {
        int effects = Study.Occupancy.Names.Count;
        return weights is null ? [.. coefficients[..effects], 0] : coefficients[..(effects + weights.Set.Count)];
    }
}
