using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Glm;

/// <summary>A GLM's formula and table, checked and cut down to the sites that can be fitted.</summary>
internal sealed class GlmProblem
{
    // On a log scale, this would be a factor of three million.
    private const double WidestOffsets = 15;
    private readonly List<string> warnings = [];

    public GlmProblem(Design design, GlmState model, Work work)
    {
        (Design, Model) = (design, model);
        double[] response = design.Response();
        double[]? trials = model.TrialsOf(design.Data);
        double[]? shares = model.SharesOf(design.Data);
        model.Family.CheckResponse(design, response, trials);

        ExposureName = model.Exposure is null ? null : design.Data.Column(model.Exposure).Name;
        Names = ExposureName is null ? [.. design.Names] : [.. design.Names, ExposureName];
        if (Names.Length == 0)
        {
            throw Errors.BadArgument(
                "InvalidFormula",
                $"The formula '{design.Formula}' has no terms and no intercept, so there is nothing to fit. Add a term."
            );
        }

        if (ExposureName is not null && design.Names.Contains(ExposureName, StringComparer.OrdinalIgnoreCase))
        {
            throw Errors.BadArgument(
                "RepeatedTermName",
                $"Leave '{ExposureName}' out of the formula: -Exposure adds it to the model."
            );
        }

        Sites = ChooseSites(model.Scored(response), trials, shares);
        double[]? AtSites(double[]? values) => values is null ? null : Vectors.Gather(values, Sites);
        Response = AtSites(response)!;
        Trials = AtSites(trials);
        Shares = AtSites(shares);
        Offset = AtSites(design.Offset);
        RequireVariation();
        if (
            model.Link != Link.Identity
            && Offset?.Max() - Offset?.Min() > WidestOffsets
            && design.Formula.Offsets.OfType<ColumnReference>().FirstOrDefault() is { } bare
        )
        {
            warnings.Add(
                $"The offset '{bare.Name}' runs from {Phrase.Number(Offset!.Min())} to "
                    + $"{Phrase.Number(Offset!.Max())}, and is added on the scale of the link. "
                    + $"If it is a population or an expected count, write offset(log({bare.Text}))."
            );
        }

        Basis = new(design, Sites, work);
        if (Shares is not null)
        {
            // This names an exposure that is constant, or that the terms already describe.
            _ = new OrthogonalBasis(Names, [.. design.Columns, shares!], Sites, work);
        }
    }

    public Design Design { get; }

    public GlmState Model { get; }

    /// <summary>The design's terms, and then the exposure if there is one.</summary>
    public string[] Names { get; }

    public string? ExposureName { get; }

    /// <summary>The rows that are fitted. The other arrays follow these.</summary>
    public int[] Sites { get; }

    public double[] Response { get; }

    public double[]? Trials { get; }

    public double[]? Shares { get; }

    public double[]? Offset { get; }

    public OrthogonalBasis Basis { get; }

    public double TotalTrials => Trials?.Sum() ?? Sites.Length;

    /// <summary>The residual degrees of freedom.</summary>
    public int Freedom => Sites.Length - Names.Length;

    public GlmRows Rows => new(Model, Basis, Offset, Trials, Shares);

    /// <summary>The outline of a result that has no random effects.</summary>
    public FitResult PlainResult(string method)
    {
        string family = Model.ZeroTruncated ? $"zero-truncated {Model.Family}" : $"{Model.Family}";
        return Result(
            $"Generalised linear model ({family}, {Model.Link.ToString().ToLowerInvariant()} link)",
            method,
            [
                .. Detail.Optional("Truncation", Model.ZeroTruncated ? "only the counts above 0 are fitted" : null),
                new(Detail.Validity, "sites are independent, so the model always exists"),
            ]
        );
    }

    /// <summary>The part of a result that is the same whatever is added to the GLM, and however it is fitted.</summary>
    public FitResult Result(string model, string method, params IEnumerable<Detail> details) =>
        FitResult.Outline(
            model,
            method,
            Design,
            Sites.Length,
            warnings,
            [
                .. Detail.Optional("Trials", Model.Trials),
                .. Detail.Optional(
                    "Exposure",
                    Model.Exposure is { } share
                        ? $"the mean is multiplied by 1 - {share} + {share} x {ParameterName.RelativeRisk}"
                        : null
                ),
                .. details,
            ]
        );

    private void RequireVariation()
    {
        double total = Response.Sum();
        bool isFull = (Model.Family.IsBinomial() || Model.ZeroTruncated) && total == TotalTrials;
        if (Model.Family != Family.Normal && (total == 0 || isFull))
        {
            throw Errors.BadData(
                "ConstantResponse",
                $"The response '{Design.Formula.RequireResponse().Label()}' is "
                    + $"{(total == 0 ? "0" : Trials is null ? "1" : "equal to its trials")} "
                    + "at every site that is fitted, so there is nothing to explain. "
                    + "Check the column."
            );
        }
    }

    private int[] ChooseSites(double[] response, double[]? trials, double[]? shares)
    {
        List<int> sites = new(response.Length),
            unsurveyed = [],
            incomplete = [];
        for (int site = 0; site < response.Length; site++)
        {
            bool complete = Design.IsComplete(site) && !double.IsNaN((trials?[site] ?? 0) + (shares?[site] ?? 0));
            (
                double.IsNaN(response[site]) || trials?[site] == 0 ? unsurveyed
                : complete ? sites
                : incomplete
            ).Add(site);
        }

        if (sites.Count <= Names.Length)
        {
            throw Errors.BadData(
                "TooFewSites",
                $"Only {Phrase.Count(sites.Count, "site has", "sites have")} "
                    + $"{(Model.ZeroTruncated ? "a count above 0" : "a response")} and all covariates, "
                    + $"which is too few for {Phrase.Count(Names.Length, "coefficient")}. "
                    + "Use fewer terms."
            );
        }

        // A truncated model is asked for in order to leave rows out.
        if (unsurveyed.Count > 0 && !Model.ZeroTruncated)
        {
            string lack = trials is null ? "no response" : "no response or no trials";
            warnings.Add(
                $"{Phrase.Count(unsurveyed.Count, "site has", "sites have")} {lack}, "
                    + $"the first on {Design.Data.Where(unsurveyed[0])}. "
                    + "Such a site is predicted, but not fitted."
            );
        }

        if (incomplete is [int first, ..])
        {
            string gap = Design.IsComplete(first)
                ? $"'{Model.Trials ?? Model.Exposure}' is missing on {Design.Data.Where(first)}"
                : Design.DescribeGap(first);
            warnings.Add(
                $"{Phrase.Count(incomplete.Count, "site has", "sites have")} a missing covariate ({gap}). "
                    + "Such a site is not fitted."
            );
        }

        return [.. sites];
    }
}
