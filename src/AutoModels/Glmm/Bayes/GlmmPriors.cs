using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Regression;
using AutoModels.Glmm.Effects;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Glmm.Bayes;

/// <summary>
/// A GLMM's priors, and the coordinates that they are independent in. A coefficient with a prior of the user's is its
/// own coordinate, and any other has its orthogonal basis's. Those with normal or flat priors are integrated out with
/// the effects, and the rest are walked.
/// </summary>
internal sealed class GlmmPriors
{
    private const double CoefficientSd = 5;
    private readonly GlmmProblem problem;
    private readonly Prior[] coefficientPriors;
    private readonly double[][] columns;
    private readonly double[] toCoordinates;
    private readonly int[] integrated,
        walkedTerms;
    private readonly GlmmQuantity[] quantities;
    private readonly List<string> descriptions = [];

    public GlmmPriors(GlmmProblem problem, PriorChoices choices)
    {
        (this.problem, quantities) = (problem, problem.Model.Quantities());
        OrthogonalBasis basis = problem.Glm.Basis;
        PriorScale[] scales = [.. quantities.SelectMany(quantity => PriorScale.For(quantity, problem))];
        Prior?[] given = choices.For(
            problem.Glm.Names,
            [.. scales.Select(scale => scale.Name).Skip(problem.Glm.Names.Length - Terms)]
        );
        double[] level = NullModel.Start(
            problem.Link,
            problem.Counts.Sum() / problem.Glm.TotalTrials,
            problem.Glm.Offset,
            basis,
            Terms
        );
        coefficientPriors = [.. level.Select((mean, term) => given[term] ?? Prior.Normal(mean, CoefficientSd))];
        descriptions.AddRange(
            basis
                .Names.Index()
                .Where(term => given[term.Index] is not null)
                .Select(term => $"{term.Item} {given[term.Index]}")
        );
        if (descriptions.Count < Terms)
        {
            descriptions.Add(
                $"{(descriptions.Count > 0 ? "other " : "")}terms normal, with SD {CoefficientSd} on the link scale"
            );
        }

        // The transpose of the upper triangular map from the basis's coefficients to the coordinates, laid out like a
        // Cholesky factor.
        double[][] toOriginal = [.. Enumerable.Range(0, Terms).Select(term => basis.ToOriginal(Unit(term)))];
        toCoordinates = SquareMatrix
            .Of(Terms, (k, term) => given[term] is null ? (k == term ? 1 : 0) : toOriginal[k][term])
            .Values;
        columns =
        [
            .. Enumerable
                .Range(0, Terms)
                .Select(term => LinearCombination.Of(problem.Columns, ToBasis(Unit(term)), null, problem.Size)),
        ];
        integrated =
        [
            .. Enumerable.Range(0, Terms).Where(term => coefficientPriors[term].Distribution is "Normal" or "Flat"),
        ];
        walkedTerms = [.. Enumerable.Range(0, Terms).Except(integrated)];
        var own = quantities.Select(quantity => Choose(quantity, scales, given[Terms..], choices)).ToArray();
        descriptions.AddRange(own.Select(prior => $"{prior.Scale.Name} {prior.Prior}"));
        Walked =
        [
            .. walkedTerms.Select(term => new WalkedPrior(
                coefficientPriors[term],
                new(basis.Names[term], null, 1 / Vectors.RootMeanSquare(columns[term]), 1)
            )),
            .. own,
        ];
        GlmmParameter[] usual = [.. GlmmReport.Parameters(problem)];
        string[] named =
        [
            .. scales
                .Where((_, index) => given[Terms + index] is not null)
                .Select(scale => scale.Name)
                .Except([.. problem.Glm.Names, .. usual.Select(row => row.Name)]),
        ];
        Parameters =
        [
            .. usual,
            .. scales.Where(scale => named.Contains(scale.Name)).Select(scale => scale.AsParameter()),
        ];
    }

    /// <summary>The coefficients that are not integrated out, and then the model's other quantities.</summary>
    public WalkedPrior[] Walked { get; }

    /// <summary>The usual parameters, and any others that the user gave a prior for.</summary>
    public GlmmParameter[] Parameters { get; }

    public Prior[] Integrated => Array.ConvertAll(integrated, term => coefficientPriors[term]);

    public bool HasFlatCoefficient => coefficientPriors.Any(prior => !prior.IsProper);

    private int Terms => problem.Columns.Length;

    public override string ToString() => string.Join("; ", descriptions);

    /// <summary>A warning for each prior that cuts its posterior short. Only a user's prior has bounds.</summary>
    public IEnumerable<string> BoundWarnings(DrawTable draws) =>
        Walked
            .Select(walked => (walked.Prior, walked.Scale, Column: Array.IndexOf(draws.Names, walked.Scale.Name)))
            .Where(row => row.Column >= 0)
            .SelectMany(row =>
                PriorBounds.Warnings(draws, row.Column, row.Prior, row.Scale.Power == 1 ? double.NegativeInfinity : 0)
            );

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
                (term, i) =>
                    Walked[i]
                        .Scale.Position(
                            Enumerable
                                .Range(0, Terms)
                                .Sum(k => toCoordinates[(k * Terms) + term] * basisCoefficients[k])
                        )
            ),
            .. quantities.Select(quantity =>
                PriorScale.PositionOf(
                    quantity,
                    quantity switch
                    {
                        GlmmQuantity.LogRisk => 0,
                        GlmmQuantity.Range => UsualRange(),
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
        var point = new GlmmPoint([]);
        for (int i = 0; i < quantities.Length; i++)
        {
            point = point.With(quantities[i], PriorScale.QuantityAt(quantities[i], position[walkedTerms.Length + i]));
        }

        return point;
    }

    public GlmmPoint PointAt(ReadOnlySpan<double> position, LatentValues values) =>
        Quantities(position) with
        {
            Coefficients = problem.Glm.Basis.ToOriginal(ToBasis(Coordinates(position, values.Shifts))),
        };

    private double[] Unit(int term) => [.. Enumerable.Range(0, Terms).Select(k => k == term ? 1.0 : 0)];

    private double[] ToBasis(double[] coordinates)
    {
        Cholesky.SolveUpper(toCoordinates, Terms, coordinates);
        return coordinates;
    }

    private double[] Coordinates(ReadOnlySpan<double> position, ReadOnlySpan<double> shifts)
    {
        double[] coordinates = new double[Terms];
        for (int i = 0; i < integrated.Length; i++)
        {
            coordinates[integrated[i]] = coefficientPriors[integrated[i]].First + (shifts.IsEmpty ? 0 : shifts[i]);
        }

        for (int i = 0; i < walkedTerms.Length; i++)
        {
            coordinates[walkedTerms[i]] = Walked[i].Scale.Value(position[i]);
        }

        return coordinates;
    }

    private double UsualRange() =>
        problem.Spatial is FieldEffect field ? field.Extent / 10 / field.Correlation.DistanceAt(0.5) : 0;

    private WalkedPrior Choose(GlmmQuantity quantity, PriorScale[] scales, Prior?[] given, PriorChoices choices)
    {
        int[] own = [.. Enumerable.Range(0, scales.Length).Where(index => scales[index].Quantity == quantity)];
        int[] stated = Array.FindAll(own, index => given[index] is not null);

        // A prior on RelativeRisk takes the place of the one that Coefficients gives the exposure.
        stated =
            quantity == GlmmQuantity.LogRisk && stated.Length == 2 && !choices.Names(scales[own[0]].Name)
                ? stated[1..]
                : stated;
        if (stated.Length > 1)
        {
            throw Errors.BadArgument(
                "InvalidPrior",
                $"-Prior names {Phrase.Quoted(stated.Select(index => scales[index].Name))}, "
                    + "which are one quantity on different scales. Keep one."
            );
        }

        if (stated is not [int chosen])
        {
            PriorScale usual = scales[own[0]];
            Prior standard = quantity switch
            {
                GlmmQuantity.LogRisk => Prior.Normal(0, 2.5),
                GlmmQuantity.Range => Prior.LogNormal(Math.Log(usual.Factor * UsualRange()), 1),
                _ => Prior.Exponential(1),
            };
            return new(standard, usual);
        }

        (Prior prior, PriorScale scale) = (given[chosen]!, scales[chosen]);
        if (!prior.IsProper)
        {
            string reason =
                quantity == GlmmQuantity.LogRisk
                    ? "the likelihood levels off as the relative risk nears 0 or grows without end"
                    : "the likelihood need not fall away as it grows";
            throw Errors.BadArgument(
                "ImproperPrior",
                $"A flat prior on '{scale.Name}' gives no posterior, because {reason}. "
                    + "Give it a proper prior in -Prior, or leave the default."
            );
        }

        return prior.Upper > 0 || scale.Power == 1
            ? new(prior, scale)
            : throw Errors.BadArgument(
                "InvalidPrior",
                $"-Prior gives {prior} for {scale.Name}, which is always positive. Give limits above 0."
            );
    }
}
