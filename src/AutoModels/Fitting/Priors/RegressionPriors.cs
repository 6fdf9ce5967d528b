using AutoModels.Fitting.Regression;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Priors;

/// <summary>The default prior of the coefficients in an orthogonal basis: independent and normal.</summary>
internal sealed record BasisPrior(double[] Means, double Sd);

/// <summary>
/// The priors of a regression, with or without random effects, and the coordinates that they are independent in. A
/// coefficient with a prior of the user's is its own coordinate, and any other has its orthogonal basis's.
/// </summary>
internal sealed class RegressionPriors
{
    private readonly List<string> descriptions = [];

    // The transpose of the upper triangular map from the basis's coefficients to the coordinates, laid out like a
    // Cholesky factor.
    private readonly double[] toCoordinates;

    /// <param name="subjects">The parameters besides the basis's coefficients.</param>
    /// <param name="firstIsCoefficient">Whether -Prior's key Coefficients also covers the first subject.</param>
    public RegressionPriors(
        OrthogonalBasis basis,
        BasisPrior usual,
        PriorSubject[] subjects,
        PriorChoices choices,
        bool firstIsCoefficient = false
    )
    {
        int terms = basis.Size;
        int extra = firstIsCoefficient ? 1 : 0;
        string[] scales = [.. subjects.SelectMany(subject => subject.Scales).Select(scale => scale.Name)];
        Prior?[] given = choices.For([.. basis.Names, .. scales[..extra]], scales[extra..]);
        Terms = [.. usual.Means.Select((mean, term) => given[term] ?? Prior.Normal(mean, usual.Sd))];
        descriptions.AddRange(
            Enumerable
                .Range(0, terms)
                .Where(term => given[term] is not null)
                .Select(term => $"{basis.Names[term]} {given[term]}")
        );
        if (descriptions.Count < terms)
        {
            string which = descriptions.Count > 0 ? "other terms" : "terms";
            descriptions.Add($"{which} normal, with SD {Phrase.Number(usual.Sd)} on the link scale");
        }

        double[][] toOriginal = [.. Enumerable.Range(0, terms).Select(term => basis.ToOriginal(Unit(term)))];
        toCoordinates = SquareMatrix
            .Of(terms, (k, term) => given[term] is null ? (k == term ? 1 : 0) : toOriginal[k][term])
            .Values;

        Others = new WalkedPrior[subjects.Length];
        int next = terms;
        foreach ((int index, PriorSubject subject) in subjects.Index())
        {
            Others[index] = subject.Choose(given[next..(next + subject.Scales.Length)], choices);
            descriptions.Add($"{Others[index].Scale.Name} {Others[index].Prior}");
            next += subject.Scales.Length;
        }

        Named = [.. scales.Where((_, index) => given[terms + index] is not null)];
    }

    /// <summary>The prior of each coordinate.</summary>
    public Prior[] Terms { get; }

    /// <summary>The prior of each subject.</summary>
    public WalkedPrior[] Others { get; }

    /// <summary>The subjects' scales that the user gave a prior on.</summary>
    public string[] Named { get; }

    public override string ToString() => string.Join("; ", descriptions);

    /// <summary>What a unit of each coordinate adds to the linear predictor, from the same for the basis.</summary>
    public double[][] Columns(double[][] basisColumns) =>
        [
            .. basisColumns.Select(
                (column, term) => LinearCombination.Of(basisColumns, ToBasis(Unit(term)), null, column.Length)
            ),
        ];

    public double[] ToBasis(ReadOnlySpan<double> coordinates)
    {
        double[] working = [.. coordinates];
        Cholesky.SolveUpper(toCoordinates, Terms.Length, working);
        return working;
    }

    public double Coordinate(int term, double[] basisCoefficients) =>
        Enumerable.Range(0, Terms.Length).Sum(k => toCoordinates[(k * Terms.Length) + term] * basisCoefficients[k]);

    private double[] Unit(int term) => [.. Enumerable.Range(0, Terms.Length).Select(k => k == term ? 1.0 : 0)];
}
