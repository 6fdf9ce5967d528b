using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Resampling;
using AutoModels.Fitting.Responses;
using AutoModels.Fitting.Validation;
using AutoModels.Formulas;
using AutoModels.Glm;
using AutoModels.Numerics;

namespace AutoModels.Lattice;

/// <summary>A fitted generalised linear model, in which sites are independent.</summary>
public sealed class GlmFit : SpatialFit, IPredictor, ISimulator, IBootstrapper, ICrossValidator, IRegressionResiduals
{
    internal GlmFit(FitResult result, GlmState state)
        : base(result) => State = state;

    public Family Family => State.Family;

    public Link Link => State.Link;

    PredictionOptions IPredictor.Understands => PredictionOptions.NewData;

    string IPredictor.PredictionMeaning =>
        ModelsPresence ? "Probability of presence"
        : Family == Family.Normal || (Family.IsBinomial() && State.Trials is null) ? "Fitted mean"
        : "Expected count";

    bool ICrossValidator.LeavesOneOut => false;

    internal GlmState State { get; }

    internal override bool IsContinuous => Family == Family.Normal;

    internal override bool ModelsPresence =>
        Family.IsBinomial() && State.Trials is null && Presences.AreAll(Design.Response());

    // The exposure's coefficient follows those of the formula.
    private double LogRisk => Result.Coefficients[Design.Names.Count].Estimate;

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        Design design = request.NewData is null ? Design : Design.On(request.NewData);
        double[] predictor = Predictor(design),
            means = Means(design);
        List<Column> more = State.Trials is null
            ? []
            : [Column.OfNumbers("Probability", Array.ConvertAll(predictor, value => Link.Mean(value)))];
        if (Result.Covariance is { } covariance)
        {
            (double[]? trials, double[][] gradient) = (State.TrialsOf(design.Data), Gradient(design));
            more.Add(
                Column.OfNumbers(
                    ColumnName.StandardError,
                    [
                        .. predictor.Select(
                            (value, site) =>
                                (trials?[site] ?? 1)
                                * Link.Slope(value)
                                * Math.Sqrt(
                                    Math.Max(
                                        0,
                                        covariance.QuadraticForm(Array.ConvertAll(gradient, column => column[site]))
                                    )
                                )
                        ),
                    ]
                )
            );
        }

        return Predictions.Table(design.Data, means, design.KnownResponse(), more);
    }

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work)
    {
        RequireDistribution(request.Draws);
        Design design = request.NewData is null ? Design : Design.On(request.NewData);
        double[]? held = !request.Conditional ? null : DrawnResponse.Held(design.KnownResponse(), design.Data);
        (double[] means, double[]? trials) = (Means(design), State.TrialsOf(design.Data));
        bool Impossible(int site) => double.IsNaN(means[site]) || Family.Variance(means[site], trials?[site] ?? 1) < 0;
        if (Enumerable.Range(0, means.Length).FirstOrDefault(Impossible, -1) is >= 0 and int gap)
        {
            design.RequireComplete("Simulating", [gap]);
            throw Errors.BadData(
                "MissingCovariate",
                $"The site on {design.Data.Where(gap)} has no possible mean: its trials or exposure are missing, "
                    + "or the link puts it out of range. Remove the row."
            );
        }

        var response = DrawnResponse.Of(design, Family);
        return request.Draws.Numbers.Select(number =>
        {
            double[] values =
            [
                .. Draw(means, trials, new(request.Draws.Seed, number))
                    .Select((value, site) => held is null || double.IsNaN(held[site]) ? value : held[site]),
            ];
            return response.Table($"draw {number}", request.Draws.Seed, Column.OfNumbers(response.Name, values));
        });
    }

    string IBootstrapper.DescribeDraws(DrawRequest request) => "independent draws from the fitted model";

    IReadOnlyList<double[]?> IBootstrapper.Replicate(DrawRequest request, Work work)
    {
        RequireDistribution(request);
        var problem = new GlmProblem(Design, State, work);
        double[] means = Vectors.Gather(Means(Design), problem.Sites);
        return Bootstrap.Replicates(
            request,
            number =>
            {
                var refit = new GlmEstimate(
                    problem,
                    Draw(means, problem.Trials, new(request.Seed, number)),
                    work.Inner()
                );
                double[] parameters =
                    State.Exposure is not null ? [Math.Exp(refit.LogRisk)]
                    : Family == Family.Normal ? [refit.Dispersion]
                    : [];
                return refit.Converged ? [.. problem.Basis.ToOriginal(refit.Working), .. parameters] : null;
            },
            work
        );
    }

    HeldOutPredictions ICrossValidator.CrossValidate(CrossValidationRequest request, Work work) =>
        HeldOut.ByRefitting(
            this,
            request,
            (design, inner) =>
                GlmFitter.Fit(design, State, inner) is { Converged: true } refit
                    ? refit.Means(design)
                    : throw HeldOut.NotConverged(),
            work
        );

    RegressionResiduals IRegressionResiduals.Residuals()
    {
        (double[] predictor, double[] means, double[]? trials, double[] observed) = (
            Predictor(Design),
            Means(Design),
            State.TrialsOf(Data),
            Observations()
        );
        double[] spreads =
        [
            .. means.Select((mean, site) => Math.Sqrt(Math.Max(1e-300, Family.Variance(mean, trials?[site] ?? 1)))),
        ];
        return new(
            [.. observed.Select((value, site) => (value - means[site]) / spreads[site])],
            [
                .. Gradient(Design)
                    .Select(column =>
                        column
                            .Select(
                                (value, site) =>
                                    value * (trials?[site] ?? 1) * Link.Slope(predictor[site]) / spreads[site]
                            )
                            .ToArray()
                    ),
            ]
        );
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
        return
        [
            .. Design
                .Response()
                .Select((value, site) => double.IsNaN(means[site]) || trials?[site] == 0 ? double.NaN : value),
        ];
    }

    private void RequireDistribution(DrawRequest request)
    {
        request.RefuseSampler("A generalised linear model");
        if (Family.IsQuasi())
        {
            throw Errors.NotForThisModel(
                $"A {Family} fit gives a mean and a variance, but no distribution to draw from. "
                    + "For overdispersed counts, use Invoke-SpatialGlmmFit -Effect Independent."
            );
        }

        RequireConverged();
    }

    private double[] Draw(double[] means, double[]? trials, RandomSource random)
    {
        double spread = Math.Sqrt(Parameters[ParameterName.Variance]?.Estimate ?? 0);
        return
        [
            .. means.Select(
                (mean, site) =>
                    Family == Family.Normal
                        ? mean + (spread * random.NextNormal())
                        : Family.DrawCount(mean, trials?[site] ?? 1, random)
            ),
        ];
    }

    // The derivative of the linear predictor by each coefficient.
    private double[][] Gradient(Design design) =>
        State.SharesOf(design.Data) is { } shares
            ? [.. design.Columns, Array.ConvertAll(shares, share => AggregateExposure.Slope(share, LogRisk))]
            : [.. design.Columns];

    private double[] Predictor(Design design)
    {
        double[] predictor = design.LinearPredictor(Coefficients.Estimates());
        double logRisk = State.Exposure is null ? 0 : LogRisk;
        return State.SharesOf(design.Data) is { } shares
            ? [.. predictor.Select((value, site) => value + AggregateExposure.LogFactor(shares[site], logRisk))]
            : predictor;
    }
}
