using AutoModels.Lattice.Problems;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Conditionals;

/// <summary>An auto-model at its pseudo-likelihood estimate. Arrays follow the problem's fitted sites.</summary>
/// <param name="Gradient">
/// The derivative of each site's predictor by each working coefficient. Only the columns of η depend on the neighbours'
/// responses.
/// </param>
/// <param name="Offset">With Gradient × Working, it makes each site's predictor given its neighbours.</param>
/// <param name="Information">H, the pseudo-likelihood information.</param>
internal sealed record ConditionalModel(
    LatticeProblem Problem,
    double[][] Gradient,
    double[] Working,
    double[]? Offset,
    SquareMatrix Information
)
{
    public double[] Dependence { get; } = Working[Problem.Layout.Dependence];

    /// <summary>The predictors of a run of fitted sites.</summary>
    public void Predict(int first, Span<double> predictors)
    {
        predictors.Clear();
        if (Offset is not null)
        {
            Vectors.AddScaled(predictors, 1, new(Offset, first, predictors.Length));
        }

        for (int term = 0; term < Gradient.Length; term++)
        {
            Vectors.AddScaled(predictors, Working[term], new(Gradient[term], first, predictors.Length));
        }
    }

    /// <summary>A fitted site's predictor when all its neighbours are 0.</summary>
    public double FieldAt(int place)
    {
        double predictor = 0;
        Predict(place, new(ref predictor));
        return predictor - Problem.Weights.Set.Pull(Problem.Sites[place], Dependence, Problem.Response);
    }
}
