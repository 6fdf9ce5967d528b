using System.Globalization;
using AutoModels.Data;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Reading;
using AutoModels.Fitting;
using AutoModels.Formulas;

namespace AutoModels.Density.Capture.Simulation;

/// <summary>What New-DensityModel was told of λ₀, g₀ or σ.</summary>
/// <param name="Values">The parameter by class, or under the empty name for all animals.</param>
/// <param name="Coefficients">The formula's, on the link scale.</param>
internal sealed record GivenPart(
    string? Formula,
    Dictionary<string, double> Values,
    Dictionary<string, double> Coefficients
)
{
    public bool IsByClass => Values.Count > 0 && !Values.ContainsKey("");

    public bool HasIntercept => Coefficients.Keys.Contains(Design.Intercept, StringComparer.OrdinalIgnoreCase);

    /// <summary>The anchors and slopes, by their names in a fit.</summary>
    /// <param name="parameter">The parameter that took the coefficients.</param>
    public IEnumerable<(string Name, double Value)> Reported(DetectionPart part, string[] classes, string parameter)
    {
        if (Formula is null && Coefficients.Count == 0)
        {
            var given = new Dictionary<string, double>(Values, StringComparer.OrdinalIgnoreCase);
            return part.AnchorNames.Select((name, anchor) => (name, given[IsByClass ? classes[anchor] : ""]));
        }

        var all = new Dictionary<string, double>(Coefficients);
        if (Values.TryGetValue("", out double atZero))
        {
            all[Design.Intercept] = part.Link(atZero);
        }

        double[] coefficients = CoefficientValues.InOrder(part.Terms, all, parameter);
        double[] working = part.FromCoefficients(coefficients);
        return part
            .AnchorNames.Select((name, anchor) => (name, part.Unlink(working[anchor])))
            .Concat(part.Slopes.Select(term => (part.TermNames[term], coefficients[term])));
    }
}

/// <summary>What New-DensityModel was told of trapping. Null is what it was not told.</summary>
internal sealed record TrappingRecipe(Detector Detector, DetectionFunction Function, GivenPart Base, GivenPart Sigma)
{
    private const string Sex = "sex";
    private static readonly string[] Sexes = ["F", "M"];

    public Dictionary<string, double> Proportions { get; init; } = [];

    public double? UnknownSex { get; init; }

    public static CaptureSession[] Sessions(TrapSheet[] sheets, int? occasions, int? sessions)
    {
        if (sheets.Length > 1 && sessions is not null)
        {
            throw Errors.Conflict($"The traps are already given for {sheets.Length} sessions. Leave out -Sessions.");
        }

        CaptureSession Session(TrapSheet sheet, int index)
        {
            string name = sheets.Length > 1 ? sheet.Session! : (index + 1).ToString(CultureInfo.InvariantCulture);
            return new(name, sheet.Over(occasions, 1), [])
            {
                Covariates = sheet.Covariates,
                OccasionCovariates = sheet.OccasionCovariates,
            };
        }

        return [.. (sheets.Length > 1 ? sheets : Enumerable.Repeat(sheets[0], sessions ?? 1)).Select(Session)];
    }

    /// <summary>The function, and its height, from whichever of -Lambda0 and -G0 was given.</summary>
    /// <param name="hasIntercept">Whether the height is given on the link scale instead.</param>
    public static (DetectionFunction Function, Dictionary<string, double> Height) Height(
        DetectionFunction? chosen,
        double? lambda0,
        double? g0,
        bool hasIntercept
    )
    {
        DetectionFunction function = chosen
            ?? (g0 is null ? DetectionFunction.HazardHalfNormal : DetectionFunction.HalfNormal);
        bool isRate = function == DetectionFunction.HazardHalfNormal;
        double? own = isRate ? lambda0 : g0;
        if (own is null != hasIntercept || (isRate ? g0 : lambda0) is not null || g0 >= 1)
        {
            string takes = isRate ? "-Lambda0, a rate, and not -G0" : "-G0, a probability below 1, and not -Lambda0";
            throw Invalid(
                $"-Detection {function} takes {takes}. An Intercept in -DetectionCoefficient may replace it."
            );
        }

        return (function, own is double height ? new() { [""] = height } : []);
    }

    /// <summary>The recipe, or an error if its σ makes no sense.</summary>
    public TrappingRecipe Checked()
    {
        bool isSound =
            Sigma.Values.Count == 0 == Sigma.HasIntercept
            && !(Sigma.IsByClass && Sigma.Values.Count == 1)
            && Sigma.Values.Values.All(sigma => sigma is > 0 and < double.PositiveInfinity);
        if (!isSound)
        {
            throw Invalid(
                "-Sigma takes a positive distance, or one for each sex, as in @{ F = 200; M = 350 }. "
                    + "An Intercept in -SigmaCoefficient may replace it."
            );
        }

        return Sigma.IsByClass && (Sigma.Formula is not null || Sigma.Coefficients.Count > 0)
            ? throw Errors.Conflict(
                "A -Sigma for each sex leaves no room for -SigmaFormula. Give one -Sigma, put sex in the formula, "
                    + "and give sexM in -SigmaCoefficient."
            )
            : this;
    }

    public TrappingPlan Plan(CaptureSession[] sessions, Formula density, SpatialData mask)
    {
        var terms = new DetectionTerms(
            Function,
            Base.Formula ?? DetectionTerms.Constant,
            Sigma.Formula ?? DetectionTerms.ByTrait(Sigma.IsByClass ? Sex : null)
        );
        string? trait = Trait(sessions, terms, density, mask);
        var plan = new TrappingPlan(
            Detector,
            sessions,
            terms,
            [],
            trait,
            trait is null ? [] : Classes(),
            UnknownSex ?? 0
        );
        bool isDensityByClass = StudyVariables.TraitAmong(plan.Variables().OfDensity(density, mask)) is not null;
        if (isDensityByClass && Proportions.Count > 0)
        {
            throw Errors.Conflict(
                $"With {trait} in the density formula, its coefficients set each class's share. Leave out -Proportion."
            );
        }

        var scale = new DetectionScale(terms, plan.Variables(), plan.Classes, isDensityByClass);
        IEnumerable<(string Name, double Value)> values = Base.Reported(
                scale.Base,
                plan.Classes,
                "DetectionCoefficient"
            )
            .Concat(Sigma.Reported(scale.Sigma, plan.Classes, "SigmaCoefficient"))
            .Concat(scale.ShareNames.Zip(trait is null ? [] : Shares(plan.Classes)));
        return plan with { Values = values.ToDictionary() };
    }

    private static AutoModelsException Invalid(string message) => Errors.BadArgument("InvalidDetection", message);

    // The animals' trait is sex, or any name that nothing else supplies if -Proportion lists its classes.
    private string? Trait(CaptureSession[] sessions, DetectionTerms terms, Formula density, SpatialData mask)
    {
        var study = new StudyVariables("the design", sessions, [], null);
        string[] unknown =
        [
            .. density
                .Covariates.Where(name => mask.FindColumn(name) is null)
                .Concat(Formula.Parse(terms.Formula).Covariates)
                .Concat(Formula.Parse(terms.SigmaFormula).Covariates)
                .Where(name => study.Find(name) is null),
        ];
        string? trait =
            Sigma.IsByClass || unknown.Contains(Sex, StringComparer.OrdinalIgnoreCase) ? Sex
            : Proportions.Count > 1 ? unknown.FirstOrDefault()
            : null;
        return trait is null && (Proportions.Count > 0 || UnknownSex is not null)
            ? throw Errors.Conflict(
                "-Proportion and -UnknownSex need a -Sigma for each sex, as in @{ F = 200; M = 350 }, "
                    + "or sex in a formula."
            )
            : trait;
    }

    private string[] Classes()
    {
        IEnumerable<string> names =
            Sigma.IsByClass ? Sigma.Values.Keys
            : Proportions.Count > 1 ? Proportions.Keys
            : Sexes;
        return [.. names.Order(StringComparer.OrdinalIgnoreCase)];
    }

    // The classes that are not named share equally what is left.
    private double[] Shares(string[] names)
    {
        var given = new Dictionary<string, double>(Proportions, StringComparer.OrdinalIgnoreCase);
        double rest = 1 - given.Values.Sum();
        bool valid =
            given.All(entry => entry.Value > 0 && names.Contains(entry.Key, StringComparer.OrdinalIgnoreCase))
            && (given.Count < names.Length ? rest > 0 : Math.Abs(rest) < 1e-6);
        return valid
            ? Array.ConvertAll(names, name => given.GetValueOrDefault(name, rest / (names.Length - given.Count)))
            : throw Invalid(
                $"-Proportion takes positive shares for {Phrase.Quoted(names)} that add up to 1. One may be left out."
            );
    }
}
