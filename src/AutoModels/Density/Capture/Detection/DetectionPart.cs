using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density.Capture.Detection;

/// <summary>
/// One block of parameters, with its design and link: λ₀, g₀ or σ. Its working parameters are first the anchors, which
/// are the linear predictor of a naive animal averaged over the effort, for each class if the class is a term. Then
/// come the slopes, which are the other terms, measured from those averages and made orthogonal. So a start, a bound
/// and a prior for an anchor mean the same whatever the formula.
/// </summary>
internal sealed class DetectionPart
{
    private readonly DetectionSettings settings;
    private readonly Design design;
    private readonly OrthogonalBasis wholeBasis;
    private readonly OrthogonalBasis slopeBasis;
    private readonly double[][] columns;

    // For each anchor: its terms that depend on the class alone, and the means of the others.
    private readonly SquareMatrix anchorTerms;
    private readonly double[][] slopeMeans;

    /// <param name="name">The parameter: "G0".</param>
    /// <param name="prefix">What marks its terms: "detection:".</param>
    public DetectionPart(string name, string prefix, Formula formula, DetectionSettings settings, string[] classes)
    {
        if (formula.Response is not null || !formula.HasIntercept)
        {
            throw Errors.BadArgument(
                "InvalidFormula",
                $"The formula '{formula}' for {name} must start with the '~' and keep its intercept, as in '~ bk'."
            );
        }

        Name = name;
        this.settings = settings;
        design = new(formula, settings.Table);
        design.RequireComplete($"The formula for {name}");
        wholeBasis = new(design, null, new());
        int[] terms = [.. Enumerable.Range(0, Size)];
        int[] ofClass = Array.FindAll(terms, term => DependsOnClassAlone(design.Columns[term]));
        bool byClass = classes.Length > 0 && ofClass.Length == classes.Length;
        Pivots = byClass ? ofClass : [0];
        Slopes = Array.FindAll(terms, term => Array.IndexOf(Pivots, term) < 0);
        AnchorNames = byClass ? Array.ConvertAll(classes, animalClass => $"{name}:{animalClass}") : [name];
        TermNames = [.. design.Names.Select(term => prefix + term)];
        anchorTerms = SquareMatrix.Of(AnchorCount, (anchor, term) =>
            design.Columns[Pivots[term]][anchor * settings.Count]
        );
        slopeMeans = [.. AnchorNames.Select((_, anchor) => Array.ConvertAll(Slopes, term => NaiveMean(term, anchor)))];
        slopeBasis = new(
            Array.ConvertAll(Slopes, term => design.Names[term]),
            [.. Slopes.Select((_, slope) => Centred(slope))],
            null,
            new()
        );
        columns = [.. AnchorNames.Select((_, anchor) => Indicator(anchor)), .. slopeBasis.Columns];
    }

    public string Name { get; }

    public bool IsProbability => Name == DetectionScale.G0;

    public int Size => design.Names.Count;

    public string[] AnchorNames { get; }

    public int AnchorCount => Pivots.Length;

    public IReadOnlyList<string> Terms => design.Names;

    /// <summary>The formula's terms, with their prefix.</summary>
    public string[] TermNames { get; }

    /// <summary>The terms that the anchors stand in for.</summary>
    public int[] Pivots { get; }

    /// <summary>The other terms.</summary>
    public int[] Slopes { get; }

    /// <summary>For each working parameter, its factor in each row of the settings' table.</summary>
    public IReadOnlyList<double[]> Columns => columns;

    public double Link(double natural) => IsProbability ? LogisticCurve.Logit(natural) : Math.Log(natural);

    public double Unlink(double linked) => IsProbability ? LogisticCurve.Probability(linked) : Math.Exp(linked);

    /// <summary>A term's standard deviation over the settings.</summary>
    public double Spread(int term) => wholeBasis.Spread(term);

    /// <summary>The spread of the part of a slope's term that the others do not explain.</summary>
    public double OwnSpread(int slope) => slopeBasis.OwnSpread(slope);

    /// <summary>The mean offset of a naive animal, which the anchors leave out.</summary>
    public double MeanOffset() => design.Offset is null ? 0 : settings.Mean(design.Offset, 0, Experience.Naive);

    /// <summary>The linear predictor in each row of the settings' table.</summary>
    public double[] Predictor(ReadOnlySpan<double> working)
    {
        double[] sum = design.Offset is null ? new double[columns[0].Length] : [.. design.Offset];
        for (int parameter = 0; parameter < Size; parameter++)
        {
            for (int row = 0; row < sum.Length; row++)
            {
                sum[row] += working[parameter] * columns[parameter][row];
            }
        }

        return sum;
    }

    /// <summary>The formula's coefficients.</summary>
    public double[] ToCoefficients(ReadOnlySpan<double> working)
    {
        double[] slopes = slopeBasis.ToOriginal(working[AnchorCount..Size]);
        double[] atZero = working[..AnchorCount].ToArray();
        for (int anchor = 0; anchor < AnchorCount; anchor++)
        {
            atZero[anchor] -= Vectors.Dot(slopeMeans[anchor], slopes);
        }

        double[] pivots = AnchorCount == 1 ? atZero : SolveForPivots(atZero);
        double[] coefficients = new double[Size];
        Scatter(pivots, Pivots, coefficients);
        Scatter(slopes, Slopes, coefficients);
        return coefficients;
    }

    public double[] FromCoefficients(double[] coefficients)
    {
        double[] slopes = Vectors.Gather(coefficients, Slopes);
        double[] anchors = anchorTerms * Vectors.Gather(coefficients, Pivots);
        return
        [
            .. anchors.Select((value, anchor) => value + Vectors.Dot(slopeMeans[anchor], slopes)),
            .. slopeBasis.ToWorking(slopes),
        ];
    }

    /// <summary>The working parameters, from the reported values of the anchors and the slopes.</summary>
    public double[] ToWorking(Func<string, double> reported) =>
        [
            .. AnchorNames.Select(name => Link(reported(name))),
            .. slopeBasis.ToWorking(Array.ConvertAll(Slopes, term => reported(TermNames[term]))),
        ];

    private static void Scatter(double[] values, int[] places, double[] target)
    {
        for (int i = 0; i < places.Length; i++)
        {
            target[places[i]] = values[i];
        }
    }

    private double[] SolveForPivots(double[] anchors)
    {
        SquareMatrix transposed = anchorTerms.Transposed();
        return (transposed * anchorTerms).Inverse()! * (transposed * anchors);
    }

    private bool DependsOnClassAlone(double[] column)
    {
        for (int row = 0; row < column.Length; row++)
        {
            if (column[row] != column[row - (row % settings.Count)])
            {
                return false;
            }
        }

        return true;
    }

    private int AnchorOf(int row) => AnchorCount == 1 ? 0 : row / settings.Count;

    private double NaiveMean(int term, int anchor)
    {
        double Of(int animalClass) => settings.Mean(design.Columns[term], animalClass, Experience.Naive);
        return AnchorCount > 1 ? Of(anchor) : Enumerable.Range(0, settings.ClassCount).Average(Of);
    }

    private double[] Centred(int slope) =>
        [.. design.Columns[Slopes[slope]].Select((value, row) => value - slopeMeans[AnchorOf(row)][slope])];

    private double[] Indicator(int anchor)
    {
        double[] column = new double[settings.Table.SiteCount];
        for (int row = 0; row < column.Length; row++)
        {
            column[row] = AnchorOf(row) == anchor ? 1 : 0;
        }

        return column;
    }
}
