using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice;

internal sealed record AutoLogisticState(NeighbourhoodWeight Weights, Parameterisation Parameterisation, bool Firth);

/// <summary>A fitted autologistic model.</summary>
public sealed class AutoLogisticFit : LatticeFit, IPredictor
{
    internal AutoLogisticFit(FitResult result, AutoLogisticState state)
        : base(result, state.Weights) => State = state;

    public Parameterisation Parameterisation => State.Parameterisation;

    PredictionOptions IPredictor.Understands => PredictionOptions.None;

    string IPredictor.PredictionMeaning => "Probability of presence, given the neighbours";

    internal AutoLogisticState State { get; }

    SpatialData IPredictor.Predict(PredictionRequest request, Work work)
    {
        double[] response = Design.Response(), probability = Design.LinearPredictor(Coefficients.Estimates());
        Vectors.AddScaled(probability, Dependence, Neighbourhood.Matrix.Multiply(response));
        Logistic.ToProbabilities(probability);
        return Predictions.Table(Data, probability, response);
    }
}
