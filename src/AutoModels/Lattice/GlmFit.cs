using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;

namespace AutoModels.Lattice;

/// <param name="Trials">The column of binomial totals, or one number for all sites.</param>
/// <param name="Exposure">The column of exposed shares in an aggregate model.</param>
internal sealed record GlmState(Family Family, Link Link, string? Trials, string? Exposure)
{
    /// <summary>The model that the parameters ask for. Without a family, one is chosen from the other parameters and the response.</summary>
    public static GlmState Choose(Design design, Family? asked, Link? link, string? trials, string? exposure)
    {
        Family family = asked ?? (trials is not null ? Family.Binomial : exposure is not null ? Family.Poisson
            : Array.TrueForAll(design.Response(), value => value is 0 or 1 or double.NaN) ? Family.Logistic : Family.Normal);
        string? conflict = link is { } given && !family.Links().Contains(given) ? $"-Link {given} does not suit the {family} family. Choose from {Phrase.List(family.Links().Select(other => $"{other}"))}."
            : trials is not null && family is not (Family.Binomial or Family.QuasiBinomial) ? "-Trials needs -Family Binomial or QuasiBinomial."
            : exposure is not null && (family is not (Family.Poisson or Family.QuasiPoisson) || link == Link.Identity) ? "-Exposure needs -Family Poisson or QuasiPoisson, with the log link."
            : null;
        return conflict is null ? new(family, link ?? family.Links()[0], trials, exposure) : throw Errors.BadArgument("ConflictingParameters", conflict);
    }

    public double[]? TrialsOf(SpatialData data) => Trials is null ? null : ResponseFamily.Trials(data, Trials);

    public double[]? SharesOf(SpatialData data) => Exposure is null ? null : AggregateExposure.Shares(data, Exposure);
}

/// <summary>A fitted generalised linear model, in which sites are independent.</summary>
public sealed class GlmFit : SpatialFit, IPredictor
{
    internal GlmFit(FitResult result, GlmState state)
        : base(result) => State = state;

    public Family Family => State.Family;

    public Link Link => State.Link;

    PredictionOptions IPredictor.Understands => PredictionOptions.NewData;

    string IPredictor.PredictionMeaning => Family == Family.Normal ? "Fitted mean" : Family.IsBinomial() && State.Trials is null ? "Probability of presence" : "Expected count";

    internal GlmState State { get; }

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        Design design = request.NewData is null ? Design : Design.On(request.NewData);
        double[] predictor = Predictor(design), means = Means(design);
        List<Column> more = State.Trials is null ? [] : [Column.OfNumbers("Probability", Array.ConvertAll(predictor, value => Link.Mean(value)))];
        if (Result.Covariance is { } covariance)
        {
            (double[]? trials, double[]? shares) = (State.TrialsOf(design.Data), State.SharesOf(design.Data));
            double[][] gradient = shares is null ? [.. design.Columns] : [.. design.Columns, Array.ConvertAll(shares, share => AggregateExposure.Slope(share, Coefficients[^1].Estimate))];
            more.Add(Column.OfNumbers(IPredictor.StandardError, [.. predictor.Select((value, site) =>
                (trials?[site] ?? 1) * Link.Slope(value) * Math.Sqrt(Math.Max(0, covariance.QuadraticForm(Array.ConvertAll(gradient, column => column[site])))))]));
        }

        bool observed = design.Formula.RequireResponse().Columns().All(name => design.Data.FindColumn(name) is not null);
        return Predictions.Table(design.Data, means, observed ? design.Response() : null, more);
    }

    /// <summary>Each row's mean: a probability, a count or a value.</summary>
    internal double[] Means(Design design)
    {
        double[]? trials = State.TrialsOf(design.Data);
        return [.. Predictor(design).Select((value, site) => Link.Mean(value) * (trials?[site] ?? 1))];
    }

    internal override double[] Observations()
    {
        (double[] means, double[]? trials) = (Means(Design), State.TrialsOf(Data));
        return [.. Design.Response().Select((value, site) => double.IsNaN(means[site]) || trials?[site] == 0 ? double.NaN : value)];
    }

    private double[] Predictor(Design design)
    {
        double[] coefficients = Coefficients.Estimates(), predictor = design.LinearPredictor(coefficients);
        return State.SharesOf(design.Data) is { } shares ? [.. predictor.Select((value, site) => value + AggregateExposure.LogFactor(shares[site], coefficients[^1]))] : predictor;
    }
}
