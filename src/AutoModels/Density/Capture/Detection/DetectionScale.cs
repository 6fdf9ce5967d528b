using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Density.Capture.Detection;

/// <summary>The detection function, and the formulas of its two parameters.</summary>
internal sealed record DetectionTerms(DetectionFunction Function, string Formula, string SigmaFormula)
{
    public const string Constant = "~ 1";

    /// <summary>The formula that -SigmaBy stands for.</summary>
    public static string ByTrait(string? trait) =>
        trait is null ? Constant : Formulas.Formula.OfColumns(null, [trait]).Text;

    /// <summary>The variables of both formulas.</summary>
    public StudyVariable[] VariablesIn(StudyVariables study) =>
        [.. study.Of(Formulas.Formula.Parse(Formula)), .. study.Of(Formulas.Formula.Parse(SigmaFormula))];
}

/// <summary>
/// The detection parameters on their unbounded working scale: the block of λ₀ or g₀, that of σ, and then, unless the
/// density formula sets the classes' shares, the log odds of each class against the first.
/// </summary>
internal sealed class DetectionScale
{
    public const string G0 = "G0";
    public const string Lambda0 = "Lambda0";
    public const string SigmaName = "Sigma";

    /// <summary>Where a search stops logit g₀, which may have its maximum at infinity.</summary>
    public const double LargestLogit = 10;

    /// <param name="classes">The animals' classes, or none.</param>
    /// <param name="densityByClass">Whether each class has its own density.</param>
    public DetectionScale(DetectionTerms terms, StudyVariables study, string[] classes, bool densityByClass)
    {
        Function = terms.Function;
        Classes = classes;
        Variables = terms.VariablesIn(study);
        Settings = new(study.Sessions, Variables, classes);
        Base = new(BaseName(Function), FitResult.DetectionPrefix, Formula.Parse(terms.Formula), Settings, classes);
        Sigma = new(SigmaName, FitResult.SigmaPrefix, Formula.Parse(terms.SigmaFormula), Settings, classes);
        ShareNames = densityByClass ? [] : Array.ConvertAll(classes, ShareName);
        Names = [.. Base.TermNames, .. Sigma.TermNames, .. Base.AnchorNames, .. Sigma.AnchorNames, .. ShareNames];
    }

    public DetectionFunction Function { get; }

    public string[] Classes { get; }

    public StudyVariable[] Variables { get; }

    public DetectionSettings Settings { get; }

    /// <summary>λ₀ or g₀.</summary>
    public DetectionPart Base { get; }

    public DetectionPart Sigma { get; }

    /// <summary>The classes' shares of the population, if they are parameters.</summary>
    public string[] ShareNames { get; }

    /// <summary>What a fit reports: both formulas' terms, both blocks' anchors, and the shares.</summary>
    public string[] Names { get; }

    public int ClassCount => Settings.ClassCount;

    /// <summary>Where the classes' log odds begin, which is also the number of terms.</summary>
    public int OddsStart => Base.Size + Sigma.Size;

    public int Size => OddsStart + Math.Max(0, ShareNames.Length - 1);

    public static string BaseName(DetectionFunction function) =>
        function == DetectionFunction.HazardHalfNormal ? Lambda0 : G0;

    public static string ShareName(string animalClass) => $"Proportion:{animalClass}";

    /// <summary>Where a block begins, among the working parameters and among the names.</summary>
    public int StartOf(DetectionPart part) => part == Base ? 0 : Base.Size;

    /// <summary>Where a block's anchors begin among the names.</summary>
    public int AnchorsOf(DetectionPart part) => OddsStart + (part == Base ? 0 : Base.AnchorCount);

    /// <summary>A working parameter's factor in each row of the settings' table.</summary>
    public double[] Column(int parameter) =>
        parameter < Base.Size ? Base.Columns[parameter] : Sigma.Columns[parameter - Base.Size];

    /// <summary>The values that <see cref="Names"/> stand for.</summary>
    public double[] ToNatural(ReadOnlySpan<double> working)
    {
        ReadOnlySpan<double> sigma = working[Base.Size..];
        return
        [
            .. Base.ToCoefficients(working),
            .. Sigma.ToCoefficients(sigma),
            .. Array.ConvertAll(working[..Base.AnchorCount].ToArray(), Base.Unlink),
            .. Array.ConvertAll(sigma[..Sigma.AnchorCount].ToArray(), Sigma.Unlink),
            .. ShareNames.Length > 0 ? Shares(working) : [],
        ];
    }

    /// <param name="reported">The value of an anchor, slope or share, by its name.</param>
    public double[] ToWorking(Func<string, double> reported) =>
        [
            .. Base.ToWorking(reported),
            .. Sigma.ToWorking(reported),
            .. ShareNames.Skip(1).Select(name => Math.Log(reported(name) / reported(ShareNames[0]))),
        ];

    /// <summary>What each class's density is multiplied by: its share, or 1 if the density is its own.</summary>
    public double[] Shares(ReadOnlySpan<double> working)
    {
        double[] shares = Vectors.Filled(ClassCount, 1);
        double sum = 1;
        for (int animalClass = 1; animalClass < ShareNames.Length; animalClass++)
        {
            shares[animalClass] = Math.Exp(working[OddsStart + animalClass - 1]);
            sum += shares[animalClass];
        }

        Vectors.Scale(shares, 1 / sum);
        return shares;
    }

    /// <summary>For each class, the curve in each setting.</summary>
    public DetectionCurve[][] Curves(ReadOnlySpan<double> working)
    {
        double[] bases = Base.Predictor(working);
        double[] sigmas = Sigma.Predictor(working[Base.Size..]);
        var curves = new DetectionCurve[ClassCount][];
        for (int animalClass = 0; animalClass < ClassCount; animalClass++)
        {
            curves[animalClass] = new DetectionCurve[Settings.Count];
            for (int setting = 0; setting < Settings.Count; setting++)
            {
                int row = (animalClass * Settings.Count) + setting;
                curves[animalClass][setting] = Curve(bases[row], sigmas[row]);
            }
        }

        return curves;
    }

    /// <summary>The curve with these two linear predictors.</summary>
    public DetectionCurve Curve(double linkedBase, double logSigma) =>
        new(Function, Base.IsProbability ? -LogisticCurve.LogOnePlusExp(-linkedBase) : linkedBase, Math.Exp(logSigma));
}
