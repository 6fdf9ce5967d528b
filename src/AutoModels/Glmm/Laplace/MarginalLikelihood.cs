namespace AutoModels.Glmm.Laplace;

/// <summary>
/// The likelihood with the effects integrated out, on the basis's coefficients and then the other quantities that are
/// estimated. The range is on the log scale. Standard deviations may take either sign, so a variance of 0 is an
/// ordinary interior point.
/// </summary>
internal abstract class MarginalLikelihood(GlmmProblem problem)
{
    public int Size => Terms + Quantities.Length;

    protected GlmmProblem Problem => problem;

    protected GlmmQuantity[] Quantities { get; } = problem.Model.Estimated();

    protected int Terms => problem.Columns.Length;

    /// <summary>Exact where each row has an integral of its own, and otherwise Laplace's approximation.</summary>
    public static MarginalLikelihood Of(GlmmProblem problem, Work work) =>
        problem.Model.IsSpatial ? new LaplaceLikelihood(problem, work) : new QuadratureLikelihood(problem, work);

    /// <summary>The quantity's coordinate, or -1 if it is not estimated.</summary>
    public int IndexOf(GlmmQuantity quantity) =>
        Quantities.Contains(quantity) ? Terms + Array.IndexOf(Quantities, quantity) : -1;

    /// <summary>The coordinates as they stand, with the coefficients on their own scale.</summary>
    public GlmmPoint Unpack(ReadOnlySpan<double> working)
    {
        var point = new GlmmPoint(problem.Glm.Basis.ToOriginal(working[..Terms]));
        for (int i = 0; i < Quantities.Length; i++)
        {
            point = point.With(Quantities[i], working[Terms + i]);
        }

        return point;
    }

    public GlmmPoint PointAt(ReadOnlySpan<double> working)
    {
        GlmmPoint point = Unpack(working);
        return problem.Model.WithHeld(
            problem.Model.Field is null ? point : point with { Range = Math.Exp(point.Range) }
        );
    }

    /// <summary>Minus the log-likelihood up to a constant, and its gradient unless that is empty.</summary>
    public abstract double Evaluate(ReadOnlySpan<double> working, Span<double> gradient);

    /// <summary>The log-likelihood with all its constants.</summary>
    public double LogLikelihood(double[] working)
    {
        double value = Evaluate(working, []);
        double[] anywhere = problem.ExpandAtData().Centre;
        double whole = problem.Observed.Select((site, row) => problem.LogProbability(row, anywhere[site])).Sum();
        return double.IsFinite(value) ? whole - problem.Expand(anywhere).LogLikelihood - value : double.NaN;
    }
}
