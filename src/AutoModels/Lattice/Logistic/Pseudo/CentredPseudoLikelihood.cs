using AutoModels.Fitting.Regression;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Logistic.Pseudo;

/// <summary>
/// The centred model's pseudo-likelihood for one map. It is no GLM, because the centres move with β. It belongs to one
/// thread at a time.
/// </summary>
internal sealed class CentredPseudoLikelihood
{
    private readonly BinaryTerms terms;
    private readonly BinaryField field;
    private readonly LogitFamily family = new();
    private readonly double[] isFitted,
        response,
        predictor,
        residual,
        weight;
    private readonly double[][] sums;
    private readonly Work work;

    public CentredPseudoLikelihood(BinaryTerms terms, Work work)
    {
        (this.terms, this.work, field) = (terms, work, new(terms));
        int count = terms.SiteCount;
        isFitted = new double[count];
        response = new double[count];
        predictor = new double[count];
        residual = new double[count];
        weight = new double[count];
        sums = terms.Weights.NewColumns(count);
        Array.ForEach(terms.Problem.Sites, site => isFitted[site] = 1);
        Use(terms.Observed);
    }

    /// <summary>Takes another map as the data.</summary>
    public void Use(double[] map)
    {
        Vectors.Multiply(map, isFitted, response);
        terms.Weights.Autocovariates(map, sums);
    }

    /// <summary>−log pseudo-likelihood. A site that is not fitted counts as no trials.</summary>
    public double Evaluate(ReadOnlySpan<double> working, Span<double> gradient)
    {
        Predict(working);
        double deviance = family.Evaluate(predictor, response, isFitted, residual, weight);
        field.Gradient(residual, gradient);
        for (int part = 0; part < sums.Length; part++)
        {
            gradient[terms.Layout.Dependence][part] += Vectors.Dot(sums[part], residual);
        }

        Vectors.Scale(gradient, -1);
        return deviance / 2;
    }

    /// <summary>The maximum that lies uphill of a start.</summary>
    public Minimum Climb(double[] start, SquareMatrix? inverseInformation, double tolerance) =>
        Optimiser.Minimise(
            Evaluate,
            start,
            new()
            {
                InverseHessian = inverseInformation,
                Tolerance = tolerance,
                MaxStep = 1,
            },
            work
        );

    /// <summary>Climbs until rounding stops it.</summary>
    public Minimum ClimbFully(double[] start) => Climb(start, Tangent(start).Solver.Information.Inverse(), 1e-13);

    /// <summary>
    /// The logistic regression that touches the model at a point. There it has the same score, information and signs of
    /// separation.
    /// </summary>
    public TangentRegression Tangent(double[] working)
    {
        Predict(working);
        double[][] derivatives = field.Derivatives();
        foreach ((double[] derivative, double[] autocovariate) in derivatives[terms.Layout.Dependence].Zip(sums))
        {
            Vectors.AddScaled(derivative, 1, autocovariate);
        }

        double[][] columns = Array.ConvertAll(derivatives, terms.Problem.AtSites);
        double[] offset = Vectors.Gather(predictor, terms.Problem.Sites);
        LinearCombination.Add(offset, -1, columns, working);

        var solver = new GlmSolver(family, columns, Vectors.Gather(response, terms.Problem.Sites), offset, null, work);
        solver.Evaluate(working);
        return new(solver, columns, offset);
    }

    private void Predict(ReadOnlySpan<double> working)
    {
        field.At(working).Values.CopyTo(predictor, 0);
        LinearCombination.Add(predictor, 1, sums, field.Dependence);
    }
}

/// <summary>
/// A logistic regression on the fitted sites whose predictor is the model's, to first order about the estimate.
/// </summary>
internal sealed record TangentRegression(GlmSolver Solver, double[][] Columns, double[]? Offset);
