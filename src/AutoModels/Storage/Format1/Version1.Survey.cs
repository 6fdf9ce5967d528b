using AutoModels.Data;
using AutoModels.Survey;
using AutoModels.Survey.Imputation;

namespace AutoModels.Storage.Format1;

// Partial surveys, filled in by imputation.
internal static partial class Version1
{
    private sealed record ImputedSurvey(
        SiteWeights Weights,
        Imputation Settings,
        double[] Probabilities,
        Draws? Trace,
        int FailedIterations,
        DrawnMap[] Maps,
        bool HasEstimate
    )
    {
        public SurveyState ToLive(SpatialData[] tables) =>
            new(
                Weights.ToLive(tables),
                Settings.ToLive(),
                Probabilities,
                Trace?.ToLive(),
                FailedIterations,
                Array.ConvertAll(Maps, map => map.ToLive()),
                HasEstimate
            );
    }

    private sealed record Imputation(SurveyMethod Method, int Iterations, int BurnIn, int Chains, bool Firth)
    {
        public SurveySettings ToLive() => new(Method, Iterations, BurnIn, Chains, Firth);
    }

    private sealed record DrawnMap(int Chain, int Iteration, int[] Occupied)
    {
        public KeptMap ToLive() => new(Chain, Iteration, Occupied);
    }
}
