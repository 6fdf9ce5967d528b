using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice;

/// <summary>A formula, table and weights that have passed the guards which every auto-model shares.</summary>
internal sealed class LatticeProblem
{
    private readonly List<string> warnings = [];

    /// <param name="trials">Every site's binomial total.</param>
    public LatticeProblem(Design design, LatticeOptions options, Family family, Work work, double[]? trials = null)
    {
        Design = design;
        Response = design.Response();
        family.CheckResponse(design, Response, trials);
        Weights = (options.Neighbourhood ?? NeighbourhoodTemplate.FirstOrder()).WeightsFor(Data, options.ReplicateColumn, work);
        warnings.AddRange(Weights.Warnings);
        HasValidWeights = CheckWeights(options, work);
        Names = LatticeTerms.Names(design);
        Sites = ChooseSites(options.Missing);
        FittedResponse = AtSites(Response);
        if (!FittedResponse.AsSpan().ContainsAnyExcept(FittedResponse[0]))
        {
            throw Errors.BadData("ConstantResponse", $"The response '{ResponseName}' is {Phrase.Exact(FittedResponse[0])} at every site that is fitted, "
                + "so there is nothing to explain. Check the column.");
        }

        Offset = design.Offset is null ? null : AtSites(design.Offset);
        Basis = new(design, Sites.Length == Data.SiteCount ? null : Sites, work);
    }

    public Design Design { get; }

    public SpatialData Data => Design.Data;

    public NeighbourhoodWeight Weights { get; }

    public bool HasValidWeights { get; }

    /// <summary>The design's terms, and then Autocovariate.</summary>
    public string[] Names { get; }

    public string ResponseName => Design.Formula.RequireResponse().Label();

    /// <summary>Every site's response, with NaN for missing.</summary>
    public double[] Response { get; }

    /// <summary>The rows whose conditional distributions enter the fit. The others may still be neighbours.</summary>
    public int[] Sites { get; }

    /// <summary>The response at <see cref="Sites"/>.</summary>
    public double[] FittedResponse { get; }

    /// <summary>The offset at <see cref="Sites"/>.</summary>
    public double[]? Offset { get; }

    /// <summary>The terms at <see cref="Sites"/>.</summary>
    public OrthogonalBasis Basis { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Every site's values cut down to <see cref="Sites"/>. It is the same array when that is all of them.</summary>
    public double[] AtSites(double[] values) => Sites.Length == values.Length ? values : Vectors.Gather(values, Sites);

    /// <summary>An error unless the autocovariate, at <see cref="Sites"/>, differs from the terms.</summary>
    public void RequireInformative(double[] autocovariate)
    {
        double length = Vectors.Dot(autocovariate, autocovariate), explained = Basis.Columns.Sum(column => Math.Pow(Vectors.Dot(column, autocovariate), 2)) / Sites.Length;
        if (!(length - explained > 1e-12 * length))
        {
            throw Errors.BadData(
                "CollinearTerms",
                $"The term '{Autocovariate.Name}' is constant or collinear with the other terms, so its effect cannot be estimated. "
                    + $"Check that the neighbourhood ({Weights}) joins the sites.");
        }
    }

    /// <summary>The part of a result that is the same for every auto-model.</summary>
    /// <param name="condition">The family's validity condition beyond symmetry, and whether it holds.</param>
    public FitResult Result(string model, string method, (string Text, bool Holds)? condition = null)
    {
        string validity = $"weights must be symmetric: {Verdict(HasValidWeights)}" + (condition is var (text, holds) ? $"; {text}: {Verdict(holds)}" : "");
        FitResult outline = FitResult.Outline(model, method, Design, Sites.Length, warnings, [new(Detail.Neighbourhood, Weights.Description), new(Detail.Validity, validity)]);
        return outline with { IsValid = HasValidWeights && condition?.Holds != false };
    }

    private static string Verdict(bool holds) => holds ? "holds" : "FAILS";

    private bool CheckWeights(LatticeOptions options, Work work)
    {
        Weights.RequireLinks();
        WeightSymmetry symmetry = options.TestSymmetry(Weights, work);
        if (!options.AllowInvalidWeights)
        {
            symmetry.Require("To repeat an old analysis, add -AllowInvalidWeights.");
        }
        else if (!symmetry.IsSymmetric)
        {
            warnings.Add($"The weights are not symmetric, so this is not a valid model and it has no standard errors. {symmetry.Explanation}");
        }

        return symmetry.IsSymmetric;
    }

    private int[] ChooseSites(MissingResponses policy)
    {
        int unknown = Vectors.CountMissing(Response);
        if (unknown > 0 && policy == MissingResponses.Refuse)
        {
            throw Errors.BadData(
                "MissingResponse",
                $"The response '{ResponseName}' is missing at {Phrase.Count(unknown, "site")}, first on {Data.Where(Array.IndexOf(Response, double.NaN))}. "
                    + "Unsurveyed is not absent. For presence data, Invoke-GibbsMple and Invoke-AutoLogisticFit -Method Bayes fill such sites in; or add "
                    + "-DropMissing to fit only the sites whose own and neighbours' responses are all known.");
        }

        bool dropping = unknown > 0 && policy == MissingResponses.Drop;
        int[] sites = LargeArray.Uninitialised<int>(Data.SiteCount - unknown);
        int count = 0;
        List<int> incomplete = [];
        for (int site = 0; site < Response.Length; site++)
        {
            if (double.IsNaN(Response[site]) || (dropping && double.IsNaN(Weights.Matrix.WeightedSum(site, Response))))
            {
                continue;
            }

            if (Design.IsComplete(site))
            {
                sites[count++] = site;
            }
            else
            {
                incomplete.Add(site);
            }
        }

        if (count < (dropping ? Math.Max(10, 3 * Names.Length) : Names.Length + 1))
        {
            string which = dropping ? "known responses for themselves and all their neighbours" : "a response and all covariates";
            throw Errors.BadData(
                "TooFewSites",
                $"Only {Phrase.Count(count, "site has", "sites have")} {which}, which is too few for {Names.Length} coefficients. "
                    + $"{(dropping ? "Use Invoke-GibbsMple, or a smaller neighbourhood." : "Use fewer terms.")}");
        }

        if (dropping)
        {
            warnings.Add($"-DropMissing fitted {Phrase.Whole(count)} of {Phrase.Count(Data.SiteCount, "site")}: "
                + "those whose own and neighbours' responses are all known.");
        }

        if (incomplete.Count > 0)
        {
            warnings.Add($"{Phrase.Count(incomplete.Count, "site has", "sites have")} a missing covariate ({Design.DescribeGap(incomplete[0])}). "
                + "Such a site is still a neighbour, but its own response is not fitted.");
        }

        return count == sites.Length ? sites : sites[..count];
    }
}
