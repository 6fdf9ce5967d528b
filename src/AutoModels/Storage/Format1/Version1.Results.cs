using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Resampling;
using AutoModels.Glm;
using AutoModels.Glmm.Laplace;
using AutoModels.Numerics.Dense;

namespace AutoModels.Storage.Format1;

// What every kind of fit reports.
internal static partial class Version1
{
    private sealed record Result(
        string Model,
        string Formula,
        string Method,
        int Data,
        int SiteCount,
        Row[] Coefficients,
        string StandardErrorMethod,
        Row[]? Parameters = null,
        Square? Covariance = null,
        bool Converged = true,
        bool IsValid = true,
        string[]? Warnings = null,
        SummaryLine[]? Details = null,
        long? Seed = null,
        double? LogLikelihood = null,
        double? LogLikelihoodError = null,
        double? LogPseudoLikelihood = null,
        double? Deviance = null,
        Score? Criterion = null,
        Draws? Draws = null,
        Resampled? Bootstrap = null
    )
    {
        public FitResult ToLive(SpatialData[] tables) =>
            new()
            {
                Model = Model,
                Formula = Formula,
                CodedFormula = Recoded(Formula, tables[Data]),
                Method = Method,
                Data = tables[Data],
                SiteCount = SiteCount,
                Coefficients = Array.ConvertAll(Coefficients, row => row.ToLive()),
                Parameters = Array.ConvertAll(Parameters ?? [], row => row.ToLive()),
                StandardErrorMethod = StandardErrorMethod,
                Covariance = Covariance is null ? null : new SquareMatrix(Covariance.Size, Covariance.Values),
                Converged = Converged,
                IsValid = IsValid,
                Warnings = Warnings ?? [],
                Details = Array.ConvertAll(Details ?? [], line => new Detail(line.Label, line.Text)),
                Seed = Seed,
                LogLikelihood = LogLikelihood,
                LogLikelihoodError = LogLikelihoodError,
                LogPseudoLikelihood = LogPseudoLikelihood,
                Deviance = Deviance,
                Criterion = Criterion is null
                    ? null
                    : new Criterion(Criterion.Name, Criterion.Value, Criterion.Parameters)
                    {
                        Approximation = Method == "Laplace" ? new(LaplaceError.Name, LaplaceError.Remedy) : null,
                    },
                Draws = Draws?.ToLive(),
                Bootstrap = Bootstrap?.ToLive(),
            };
    }

    private sealed record Row(
        string Term,
        double Estimate,
        double? StandardError = null,
        double? Lower = null,
        double? Upper = null,
        double? PValue = null,
        double? NaiveStandardError = null,
        double? ImputationSd = null,
        double? MonteCarloError = null,
        double? EffectiveSampleSize = null,
        double? RHat = null
    )
    {
        public Coefficient ToLive() =>
            new(Term, Estimate)
            {
                StandardError = StandardError,
                Lower = Lower,
                Upper = Upper,
                PValue = PValue,
                NaiveStandardError = NaiveStandardError,
                ImputationSd = ImputationSd,
                MonteCarloError = MonteCarloError,
                EffectiveSampleSize = EffectiveSampleSize,
                RHat = RHat,
            };
    }

    private sealed record Square(int Size, double[] Values);

    private sealed record SummaryLine(string Label, string Text);

    private sealed record Score(string Name, double Value, double Parameters);

    private sealed record Draws(string[] Names, double[][] Columns, int Chains)
    {
        public DrawTable ToLive() => new(Names, Columns, Chains);
    }

    private sealed record Resampled(Request Request, double[]?[] Replicates, string[] Warnings)
    {
        public BootstrapRun ToLive() => new(Request.ToLive(), Replicates, Warnings);
    }

    private sealed record Request(long Seed, int Count, int Skip = 0, Sampler? Sampler = null, int? Sweeps = null)
    {
        public DrawRequest ToLive() => new(Seed, Count, Skip) { Sampler = Sampler, Sweeps = Sweeps };
    }

    private sealed record Regression(Family Family, Link Link, string? Trials, string? Exposure)
    {
        public GlmState ToLive() => new(Family, Link, Trials, Exposure);
    }
}
