using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.Neighbourhoods;

namespace AutoModels.Fitting;

/// <summary>
/// A fitted model. A kind of fit adds one plain-data state record, derives all else from that and the result, and
/// implements the capabilities that have a meaning for it.
/// </summary>
public abstract class SpatialFit : IHasWarnings
{
    private Design? design;

    private protected SpatialFit(FitResult result) => Result = result;

    public string Model => Result.Model;

    public string Formula => Result.Formula;

    /// <summary>The formula of detection, in a model that has one.</summary>
    public virtual string? DetectionFormula => null;

    /// <summary>The formula of σ, in a model that has one.</summary>
    public virtual string? SigmaFormula => null;

    /// <summary>
    /// What the fit is about, among others of a batch: the label of its table, or the one that it was given.
    /// </summary>
    public string? Label => Result.Label;

    public string Method => Result.Method;

    public SpatialData Data => Result.Data;

    public int SiteCount => Result.SiteCount;

    public CoefficientTable Coefficients => new(Result.Coefficients);

    /// <summary>The terms of the detection formula, on its link scale, in a model that has one.</summary>
    public CoefficientTable DetectionCoefficients => new(Result.DetectionCoefficients);

    /// <summary>The terms of the formula for σ, on the log scale, in a model that has one.</summary>
    public CoefficientTable SigmaCoefficients => new(Result.SigmaCoefficients);

    public CoefficientTable Parameters => new(Result.Parameters);

    public string StandardErrorMethod => Result.StandardErrorMethod;

    public bool Converged => Result.Converged;

    /// <summary>Whether the fitted conditionals belong to a joint distribution.</summary>
    public bool IsValid => Result.IsValid;

    /// <summary>The doubts about its input, which were shown when that was read, and then its own.</summary>
    public string[] Warnings => [.. InputWarnings.Except(Result.Warnings), .. Result.Warnings];

    public long? Seed => Result.Seed;

    public double? LogLikelihood => Result.LogLikelihood;

    /// <summary>The Monte Carlo error of a log-likelihood that was found by simulation.</summary>
    public double? LogLikelihoodError => Result.LogLikelihoodError;

    public double? LogPseudoLikelihood => Result.LogPseudoLikelihood;

    public double? Deviance => Result.Deviance;

    /// <summary>The name of the figure by which Compare-SpatialFit ranks it, such as AIC or PLIC.</summary>
    public string? Criterion => Result.Criterion?.Name;

    public double? CriterionValue => Result.Criterion?.Value;

    /// <summary>Null unless the criterion is the AIC of a full likelihood.</summary>
    public double? Aic => Criterion == Fitting.Criterion.AicName ? CriterionValue : null;

    internal FitResult Result { get; private set; }

    /// <summary>Whether the criterion scores the response by a density, and not by probabilities.</summary>
    internal virtual bool IsContinuous => false;

    /// <summary>Whether each response is a presence or an absence.</summary>
    internal virtual bool ModelsPresence => false;

    /// <summary>
    /// The scale of its coefficients, which says whether their exponentials are odds ratios or rate ratios.
    /// </summary>
    internal virtual Link CoefficientLink =>
        this switch
        {
            { ModelsPresence: true } => Link.Logit,
            { IsContinuous: true } => Link.Identity,
            _ => Link.Log,
        };

    /// <summary>The weights between its sites, if it was made with any.</summary>
    internal virtual NeighbourhoodWeight? Weights => null;

    /// <summary>The column that marks its separate lattices, if it has several.</summary>
    internal string? ReplicateColumn => Weights?.Origin.ReplicateColumn;

    /// <summary>For predictions that need draws, so that they are the same each time that they are asked for.</summary>
    internal long PredictionSeed => Seed ?? 1;

    /// <inheritdoc cref="FitResult.Rows"/>
    internal Coefficient[] Rows => Result.Rows();

    /// <summary>The estimates of <see cref="Rows"/>.</summary>
    internal double[] Estimates => Array.ConvertAll(Rows, row => row.Estimate);

    /// <summary>Every table that the fit rests on, which is what its data hash covers.</summary>
    internal virtual SpatialData[] Inputs => [Data];

    /// <summary>The formula's terms on the fit's data.</summary>
    internal Design Design => design ??= DesignOf(Formulas.Formula.Parse(Result.CodedFormula ?? Formula));

    // Those of a simulated table are about how it was drawn, and not about the fit.
    private protected virtual IEnumerable<string> InputWarnings =>
        Inputs.Where(table => table.Seed is null).SelectMany(table => table.Warnings);

    /// <summary>The text that typing the fit prints.</summary>
    public string ToSummary() => FitSummary.Of(Result with { Warnings = Warnings });

    public override string ToString() => Labels.Prefixed(Label, $"{Model}: {Formula}");

    /// <summary>A copy that reports something else, as after a bootstrap.</summary>
    internal SpatialFit With(FitResult result)
    {
        var copy = (SpatialFit)MemberwiseClone();
        copy.Result = result;
        return copy;
    }

    /// <summary>The fit as a capability, or an error that names what to use.</summary>
    /// <param name="action">What was asked for, to follow "cannot": "be simulated".</param>
    internal TCapability As<TCapability>(string action)
        where TCapability : class =>
        this as TCapability
        ?? throw Errors.NotForThisModel(
            $"This fit ({Model}) cannot {action}. {Instead(typeof(TCapability))}".TrimEnd()
        );

    /// <summary>An error unless the fit has a distribution to draw from.</summary>
    internal void RequireValid()
    {
        if (!IsValid)
        {
            throw Errors.Unsupported(
                "InvalidModel",
                "This fit is not a valid model, so it has no distribution to draw from. "
                    + "Fit it again with symmetric weights and within its constraints."
            );
        }
    }

    /// <summary>An error unless the fit converged.</summary>
    internal void RequireConverged()
    {
        if (!Converged)
        {
            throw Errors.NoResult(
                "NotConverged",
                "This fit did not converge, so its estimates say nothing about the data. See its warning, "
                    + "and fit it again first."
            );
        }
    }

    /// <summary>The formula's terms, coded as they were in fitting.</summary>
    private protected virtual Design DesignOf(Formula formula) => new(formula, Data);

    /// <summary>What to use in place of a capability that this kind of fit lacks.</summary>
    internal virtual string Instead(Type capability) => "";

    /// <summary>
    /// The observations that the criterion scores, with NaN for those left out. Fits are ranked only if these agree.
    /// </summary>
    internal virtual double[] Observations() =>
        [.. Design.Response().Select((value, row) => Design.IsComplete(row) ? value : double.NaN)];
}
