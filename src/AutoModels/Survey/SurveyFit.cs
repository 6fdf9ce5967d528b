using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Posterior;
using AutoModels.Lattice;
using AutoModels.Neighbourhoods;

namespace AutoModels.Survey;

/// <param name="Probabilities">Each site's conditional probability, averaged over the iterations.</param>
internal sealed record SurveyState(NeighbourhoodWeight Weights, double[] Probabilities, DrawTable Trace);

/// <summary>An autologistic model fitted to a partly surveyed grid.</summary>
public sealed class SurveyFit : LatticeFit, IPredictor
{
    internal SurveyFit(FitResult result, SurveyState state)
        : base(result, state.Weights) => State = state;

    PredictionOptions IPredictor.Understands => PredictionOptions.None;

    string IPredictor.PredictionMeaning => "Probability of presence";

    internal SurveyState State { get; }

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        double[] response = Design.Response();
        return Predictions.Table(Data, State.Probabilities, response, Column.OfBooleans(IPredictor.Surveyed, response.Select(value => !double.IsNaN(value))));
    }
}
