using System.Runtime.CompilerServices;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics;

namespace AutoModels.Survey.Imputation;

/// <summary>
/// The logistic regression of the surveyed sites, kept ready to be fitted again whenever their neighbours change.
/// </summary>
internal sealed class SurveyRegression
{
    // Log odds between the least and most surrounded sites. Past this, the imputed neighbours only copy the sites that
    // they are to explain.
    private const double RunawayEffect = 20;

    private readonly PartialSurvey survey;
    private readonly GlmSolver solver;
    private readonly FirthSolver? firthSolver;
    private readonly double[][] autocovariates;
    private readonly double[] trial;

    /// <summary>Starts at the plain logistic fit, with η = 0.</summary>
    public SurveyRegression(PartialSurvey survey, int neighbourhoods, bool firth, Work work)
    {
        this.survey = survey;
        int[] sites = survey.Fitted;
        double[][] terms = Array.ConvertAll(survey.Terms, term => Vectors.Gather(term, sites));
        double[] response = Vectors.Gather(survey.Response, sites);
        double[]? offset = survey.Design.Offset is { } everywhere ? Vectors.Gather(everywhere, sites) : null;
        autocovariates = [.. Enumerable.Range(0, neighbourhoods).Select(_ => new double[sites.Length])];
        Field = new double[survey.SiteCount];
        Dependence = new double[neighbourhoods];
        Working = new double[terms.Length + neighbourhoods];
        trial = new double[Working.Length];
        solver = new(new LogitFamily(), [.. terms, .. autocovariates], response, offset, null, work);
        firthSolver = firth ? new([.. terms, .. autocovariates], response, offset, null, work) : null;

        var logistic = new GlmSolver(new LogitFamily(), terms, response, offset, null, work);
        Span<double> start = Working.AsSpan(0, terms.Length);
        GlmOutcome outcome = firth
            ? new FirthSolver(terms, response, offset, null, work).Solve(start)
            : logistic.Solve(start);
        StartFailure =
            outcome == GlmOutcome.Converged
                ? null
                : SolverFailure.Describe(
                    outcome,
                    logistic,
                    survey.Basis,
                    survey.Design.Names,
                    "Add -Firth for finite estimates, or remove the term."
                );
        survey.FindField(Working, Field);
    }

    /// <summary>Why the plain logistic fit has no finite estimate, or null if it has one.</summary>
    public string? StartFailure { get; }

    /// <summary>The last good estimate: the coefficients in the survey's basis, and then η.</summary>
    public double[] Working { get; }

    /// <summary>Every site's linear predictor under that estimate, less the autocovariate's part.</summary>
    public double[] Field { get; }

    /// <summary>Each neighbourhood's η under that estimate.</summary>
    public double[] Dependence { get; }

    /// <summary>
    /// Fits again with every site's autocovariate as given. If that separates or runs away, it changes nothing and
    /// returns false.
    /// </summary>
    public bool TryRefit(double[][] sums)
    {
        for (int part = 0; part < sums.Length; part++)
        {
            Vectors.Gather(sums[part], survey.Fitted, autocovariates[part]);
        }

        Array.Copy(Working, trial, trial.Length);
        GlmOutcome outcome = firthSolver?.Solve(trial, GlmSolver.ResamplingTolerance)
            ?? solver.Solve(trial, GlmSolver.ResamplingTolerance);
        ReadOnlySpan<double> dependence = trial.AsSpan(survey.Terms.Length);
        if (outcome != GlmOutcome.Converged || !(WidestEffect(dependence) < RunawayEffect))
        {
            return false;
        }

        Array.Copy(trial, Working, trial.Length);
        dependence.CopyTo(Dependence);
        survey.FindField(Working, Field);
        return true;
    }

    /// <summary>Writes every site's probability, given its autocovariate.</summary>
    public void Predict(double[][] sums, double[] probabilities)
    {
        Array.Copy(Field, probabilities, Field.Length);
        LinearCombination.Add(probabilities, 1, sums, Dependence);
        LogisticCurve.ToProbabilities(probabilities);
    }

    /// <summary>Every site's probability when its neighbours are left out of account.</summary>
    public double[] PlainProbabilities() => Array.ConvertAll(Field, LogisticCurve.Probability);

    /// <summary>Writes the coefficients as they are reported, and then the total.</summary>
    public void Report(double occupiedSites, Span<double> values)
    {
        Working.CopyTo(values);
        survey.Basis.ToOriginalInPlace(values);
        values[Working.Length] = occupiedSites;
    }

    [MethodImpl(Vectors.Hot)]
    private double WidestEffect(ReadOnlySpan<double> dependence)
    {
        double widest = 0;
        for (int part = 0; part < dependence.Length; part++)
        {
            double least = double.MaxValue,
                most = double.MinValue;
            foreach (double sum in autocovariates[part])
            {
                least = double.MinNative(least, sum);
                most = double.MaxNative(most, sum);
            }

            widest = Math.Max(widest, Math.Abs(dependence[part]) * (most - least));
        }

        return widest;
    }
}
