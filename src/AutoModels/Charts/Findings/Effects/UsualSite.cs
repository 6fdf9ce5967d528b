using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Charts.Findings.Effects;

/// <summary>
/// A made-up site, at which each covariate has its median or commonest value. One covariate at a time is then varied.
/// </summary>
internal sealed class UsualSite
{
    private const int CurvePoints = 61;
    private readonly SpatialData site;
    private readonly Dictionary<int, double> workedOut;
    private readonly double offset;
    private double? highest;

    public UsualSite(LinearModel model, Outcome outcome)
    {
        Model = model;
        Outcome = outcome;
        Design design = model.Design;
        int[] complete = [.. Enumerable.Range(0, design.Data.SiteCount).Where(design.IsComplete)];
        Covariates = Covariate.Of(design, complete);
        site = design
            .Data.Take(complete[..1])
            .WithColumns(
                Covariates.Where(covariate => covariate.Position is null).Select(covariate => covariate.Usual())
            );
        workedOut = Covariates
            .Where(covariate => covariate.Position is not null)
            .ToDictionary(covariate => covariate.Position!.Value, covariate => covariate.Usual().Numbers[0]);

        // A rate is per unit of the offset. Anything else has the offset of a usual site.
        offset = design.Offset is { } offsets && !outcome.IsRate ? new Spread(offsets).Quantile(0.5) : 0;
    }

    public LinearModel Model { get; }

    public Outcome Outcome { get; }

    public Covariate[] Covariates { get; }

    /// <summary>The top of the highest of the covariates' curves, with their bands.</summary>
    public double Highest =>
        highest ??= Covariates
            .SelectMany(covariate => Response(covariate).Y)
            .Max(point => point.Upper ?? point.Estimate);

    /// <summary>The site for the detection formula of a fit to visits.</summary>
    public static UsualSite OfDetection(SpatialFit fit, IHasVisits visits) =>
        new(LinearModel.OfDetection(fit, visits), Outcome.OfDetection());

    /// <summary>The outcome where every term has its mean. No one level of a factor then stands for them all.</summary>
    public Coefficient Mean() =>
        MeanAt([.. Model.Design.Columns.Select(column => Sample.Mean(Sample.Known(column))), .. Model.Held]);

    /// <summary>The outcome over a covariate's range, or at each of its categories, numbered from 0.</summary>
    public Curve Response(Covariate covariate)
    {
        double[] x = covariate.Levels is { } levels
            ? [.. Enumerable.Range(0, levels.Length).Select(level => (double)level)]
            : Steps(covariate.Spread.Least, covariate.Spread.Most);
        return new(
            covariate.Name,
            x,
            Array.ConvertAll(Terms(covariate, covariate.Levels ?? covariate.Holding(x)), MeanAt)
        );
    }

    /// <summary>The value of every term, for each value of one covariate.</summary>
    public double[][] Terms(Covariate covariate, Column varied)
    {
        SpatialData copies = site.Take(new int[varied.Length]);
        if (covariate.Position is not int position)
        {
            return Terms(copies.WithColumns(varied));
        }

        double[][] terms = Terms(copies);
        foreach ((double[] row, double value) in terms.Zip(varied.Numbers))
        {
            row[position] = value;
        }

        return terms;
    }

    /// <summary>The difference of the linear predictor between two sets of terms.</summary>
    public Coefficient Difference(double[] from, double[] to) =>
        Model.Sum([.. to.Zip(from, (last, first) => last - first)]);

    public static double[] Steps(double low, double high) =>
        [.. Enumerable.Range(0, CurvePoints).Select(step => double.Lerp(low, high, step / (CurvePoints - 1.0)))];

    private double[][] Terms(SpatialData sites)
    {
        Design design = Model.Design.On(sites);
        return
        [
            .. Enumerable
                .Range(0, sites.SiteCount)
                .Select(row =>
                    design
                        .Columns.Select((column, term) => workedOut.GetValueOrDefault(term, column[row]))
                        .Concat(Model.Held)
                        .ToArray()
                ),
        ];
    }

    private Coefficient MeanAt(double[] terms) => Model.Sum(terms).Mapped(value => Outcome.Mean(value + offset));
}
