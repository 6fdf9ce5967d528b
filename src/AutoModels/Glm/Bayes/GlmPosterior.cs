using AutoModels.Fitting;
using AutoModels.Fitting.Priors;
using AutoModels.Fitting.Regression;
using AutoModels.Glm.Counts;
using AutoModels.Numerics;

namespace AutoModels.Glm.Bayes;

/// <summary>
/// A GLM's posterior density. A position holds the priors' coordinates, each in units that move the linear predictor by
/// about 1; then the exposure's coefficient; then log θ, or the root of a normal response's standard deviation.
/// </summary>
internal sealed class GlmPosterior
{
    private readonly CountTally? tally;
    private readonly (PriorScale Scale, int Place)[] parameters;

    // The scale on which the last entry of a position is what a ResponseLaw takes, or null if the family needs none.
    private readonly PriorScale? spread;

    public GlmPosterior(GlmProblem problem, PriorChoices choices)
    {
        Problem = problem;
        PriorSubject? risk = problem.ExposureName is { } name ? GlmPriors.Exposure(name) : null;
        PriorSubject[] subjects = [.. new[] { risk, SpreadSubject(problem) }.OfType<PriorSubject>()];
        Priors = GlmPriors.Of(problem, choices, subjects);
        Columns = Priors.Columns(problem.Basis.Columns);
        double[] sizes = Array.ConvertAll(Columns, column => Vectors.RootMeanSquare(column));
        double unit = problem.Model.Link == Link.Identity ? Sample.StandardDeviation(problem.Response) : 1;
        unit = unit > 0 ? unit : 1;
        Walked =
        [
            .. Priors.Terms.Select(
                (prior, term) => new WalkedPrior(prior, new(problem.Names[term], unit / sizes[term], 1))
            ),
            .. Priors.Others,
        ];
        for (int term = 0; term < Terms; term++)
        {
            Vectors.Scale(Columns[term], Walked[term].Scale.Factor);
        }

        static bool IsSpread(PriorScale scale) => scale.Name is ParameterName.Variance or ThetaProfile.Name;
        bool IsReported(PriorScale scale) =>
            IsSpread(scale) || scale.Name == ParameterName.RelativeRisk || Priors.Named.Contains(scale.Name);
        parameters =
        [
            .. subjects
                .SelectMany((subject, index) => subject.Scales.Select(scale => (Scale: scale, Place: Terms + index)))
                .Where(entry => entry.Scale != risk?.Scales[0] && IsReported(entry.Scale)),
        ];
        spread = parameters.Select(entry => entry.Scale).FirstOrDefault(IsSpread);
        tally = problem.Model.Family == Family.NegativeBinomial ? new(problem.Response) : null;
    }

    public GlmProblem Problem { get; }

    public RegressionPriors Priors { get; }

    /// <summary>The prior of each entry of a position.</summary>
    public WalkedPrior[] Walked { get; }

    /// <summary>What a unit of each coordinate adds to the linear predictor.</summary>
    public double[][] Columns { get; }

    /// <summary>The coefficients, and then the parameters.</summary>
    public string[] Names => [.. Problem.Names, .. parameters.Select(entry => entry.Scale.Name)];

    private int Terms => Columns.Length;

    /// <summary>The position of a maximum-likelihood estimate, or of no effect at all if there is none.</summary>
    public double[] PositionOf(GlmEstimate estimate)
    {
        double mean = Problem.Response.Sum() / Problem.TotalTrials;
        double[] working = estimate.Converged
            ? estimate.Working
            : NullModel.Start(Problem.Model.Link, mean, Problem.Offset, Problem.Basis, Problem.Names.Length);
        double typical = tally is null ? estimate.Dispersion() : Math.Clamp(estimate.Theta, 0.1, 100);
        return
        [
            .. Enumerable.Range(0, Terms).Select(term => Walked[term].Scale.Position(Priors.Coordinate(term, working))),
            .. working[Terms..],
            .. spread is null ? [] : new[] { spread.Position(typical) },
        ];
    }

    /// <summary>The values of <see cref="Names"/>.</summary>
    public double[] Values(double[] position)
    {
        double[] coordinates = [.. Enumerable.Range(0, Terms).Select(term => Walked[term].Scale.Value(position[term]))];
        return
        [
            .. Problem.Basis.ToOriginal(Priors.ToBasis(coordinates)),
            .. position[Terms..Problem.Names.Length],
            .. parameters.Select(entry => entry.Scale.Value(position[entry.Place])),
        ];
    }

    /// <summary>
    /// Up to a constant. It leaves each row's score and weight in the workspace, at the position's spread.
    /// </summary>
    public double LogDensity(double[] position, RowValues rows)
    {
        double prior = 0;
        for (int i = 0; i < Walked.Length; i++)
        {
            prior += Walked[i].LogDensity(position[i]);
        }

        return double.IsFinite(prior) ? prior + LogLikelihood(position, rows) : double.NegativeInfinity;
    }

    public double LogLikelihood(double[] position, RowValues rows)
    {
        LinearCombination.Write(Columns, position, Problem.Offset, rows.Predictor);
        for (int row = 0; Problem.Shares is not null && row < rows.Predictor.Length; row++)
        {
            rows.Predictor[row] += AggregateExposure.LogFactor(Problem.Shares[row], position[Terms]);
        }

        double value = spread?.Value(position[Walked.Length - 1]) ?? 1;
        GlmFamily family = new ResponseLaw(Problem.Model, value).ForSolver();
        double deviance = family.Evaluate(rows.Predictor, Problem.Response, Problem.Trials, rows.Score, rows.Weight);
        if (Problem.Model.Family != Family.Normal)
        {
            return (tally?.LogGammaRatio(value) ?? 0) - (deviance / 2);
        }

        Vectors.Scale(rows.Score, 1 / value);
        Vectors.Scale(rows.Weight, 1 / value);
        return -((deviance / value) + (Problem.Response.Length * Math.Log(value))) / 2;
    }

    private static PriorSubject? SpreadSubject(GlmProblem problem)
    {
        if (problem.Model.Family != Family.Normal)
        {
            return problem.Model.Family == Family.NegativeBinomial
                ? new([new(ThetaProfile.Name, 1, 0)], Prior.LogNormal(1, 2))
                : null;
        }

        double sd = Sample.StandardDeviation(problem.Response);
        return new(
            [new("ResidualSd", sd, 2), new(ParameterName.Variance, sd * sd, 4), new("Precision", 1 / (sd * sd), -4)],
            Prior.Exponential(1 / sd)
        );
    }
}

/// <summary>A workspace with one entry a row. It belongs to one thread at a time.</summary>
internal sealed record RowValues(double[] Predictor, double[] Score, double[] Weight)
{
    public RowValues(int rows)
        : this(new double[rows], new double[rows], new double[rows]) { }
}
