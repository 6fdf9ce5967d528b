using AutoModels.Fitting.Priors;
using AutoModels.Glm.Bayes;
using AutoModels.Glmm.Effects;
using AutoModels.Numerics;

namespace AutoModels.Glmm.Bayes;

/// <summary>
/// A GLMM's priors as its sampler sees them. Coefficients with normal or flat priors are integrated out with the
/// effects, and the rest are walked.
/// </summary>
internal sealed class GlmmPriors
{
    private readonly GlmmProblem problem;
    private readonly double[][] columns;
    private readonly int[] integrated;
    private readonly int[] walkedTerms;
    private readonly GlmmQuantity[] quantities;

    public GlmmPriors(GlmmProblem problem, PriorChoices choices)
    {
        this.problem = problem;
        quantities = problem.Model.Estimated();
        PriorSubject[] subjects = Array.ConvertAll(quantities, quantity => GlmmScales.Subject(quantity, problem));
        Regression = GlmPriors.Of(problem.Glm, choices, subjects);
        columns = Regression.Columns(problem.Columns);
        integrated =
        [
            .. Enumerable.Range(0, Terms).Where(term => Regression.Terms[term].Distribution is "Normal" or "Flat"),
        ];
        walkedTerms = [.. Enumerable.Range(0, Terms).Except(integrated)];
        Walked =
        [
            .. walkedTerms.Select(term => new WalkedPrior(
                Regression.Terms[term],
                new(problem.Glm.Names[term], 1 / Vectors.RootMeanSquare(columns[term]), 1)
            )),
            .. Regression.Others,
        ];
        GlmmParameter[] usual = [.. GlmmReport.Parameters(problem)];
        string[] named = [.. Regression.Named.Except([.. problem.Glm.Names, .. usual.Select(row => row.Name)])];
        Parameters =
        [
            .. usual,
            .. subjects.SelectMany(
                (subject, index) =>
                    subject
                        .Scales.Where(scale => named.Contains(scale.Name))
                        .Select(scale => GlmmScales.AsParameter(scale, quantities[index]))
            ),
        ];
    }

    public RegressionPriors Regression { get; }

    /// <summary>The coefficients that are not integrated out, and then the model's other quantities.</summary>
    public WalkedPrior[] Walked { get; }

    /// <summary>The usual parameters, and any others that the user gave a prior for.</summary>
    public GlmmParameter[] Parameters { get; }

    public Prior[] Integrated => Array.ConvertAll(integrated, term => Regression.Terms[term]);

    private int Terms => problem.Columns.Length;

    /// <summary>Whether an entry of the position is the root of a standard deviation.</summary>
    public bool IsSd(int index) =>
        index >= walkedTerms.Length
        && quantities[index - walkedTerms.Length] is GlmmQuantity.SpatialSd or GlmmQuantity.IndependentSd;

    public LatentGaussian NewLatent(Work work) =>
        new(
            problem,
            Array.ConvertAll(integrated, term => columns[term]),
            Array.ConvertAll(Integrated, prior => prior.IsProper ? 1 / (prior.Second * prior.Second) : 0),
            work
        );

    /// <summary>A position to search from, given the coefficients of the fit without random effects.</summary>
    public double[] Start(double[] basisCoefficients) =>
        [
            .. walkedTerms.Select(
                (term, i) => Walked[i].Scale.Position(Regression.Coordinate(term, basisCoefficients))
            ),
            .. quantities.Select(quantity =>
                GlmmScales.PositionOf(
                    quantity,
                    quantity switch
                    {
                        GlmmQuantity.LogRisk => 0,
                        GlmmQuantity.Range => GlmmScales.UsualRange(problem),
                        _ => 0.4,
                    }
                )
            ),
        ];

    public double LogDensity(ReadOnlySpan<double> position)
    {
        double sum = 0;
        for (int i = 0; i < Walked.Length; i++)
        {
            sum += Walked[i].LogDensity(position[i]);
        }

        return sum;
    }

    /// <summary>
    /// Finds the effects' distribution at a position of the walk, and returns the position's log prior, or minus
    /// infinity.
    /// </summary>
    public double Update(LatentGaussian latent, ReadOnlySpan<double> position, Quadratic quadratic) =>
        LogDensity(position) is var prior
        && double.IsFinite(prior)
        && latent.Update(Quantities(position), Baseline(position), quadratic)
            ? prior
            : double.NegativeInfinity;

    /// <summary>
    /// The predictor without effects. By default the integrated coefficients are at their prior means.
    /// </summary>
    public double[] Baseline(ReadOnlySpan<double> position, ReadOnlySpan<double> shifts = default) =>
        problem.Baseline(columns, Coordinates(position, shifts), Quantities(position).LogRisk);

    /// <summary>The point at a position, without its coefficients.</summary>
    public GlmmPoint Quantities(ReadOnlySpan<double> position)
    {
        GlmmPoint point = problem.Model.WithHeld(new([]));
        for (int i = 0; i < quantities.Length; i++)
        {
            point = point.With(quantities[i], GlmmScales.QuantityAt(quantities[i], position[walkedTerms.Length + i]));
        }

        return point;
    }

    public GlmmPoint PointAt(ReadOnlySpan<double> position, LatentValues values) =>
        Quantities(position) with
        {
            Coefficients = problem.Glm.Basis.ToOriginal(Regression.ToBasis(Coordinates(position, values.Shifts))),
        };

    private double[] Coordinates(ReadOnlySpan<double> position, ReadOnlySpan<double> shifts)
    {
        double[] coordinates = new double[Terms];
        for (int i = 0; i < integrated.Length; i++)
        {
            coordinates[integrated[i]] = Regression.Terms[integrated[i]].First + (shifts.IsEmpty ? 0 : shifts[i]);
        }

        for (int i = 0; i < walkedTerms.Length; i++)
        {
            coordinates[walkedTerms[i]] = Walked[i].Scale.Value(position[i]);
        }

        return coordinates;
    }
}
