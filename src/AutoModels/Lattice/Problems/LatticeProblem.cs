using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Problems;

/// <summary>A formula, table and weights that have passed the guards which every auto-model shares.</summary>
internal sealed class LatticeProblem
{
    private readonly List<string> warnings = [];

    /// <param name="trials">Every site's binomial total.</param>
    public LatticeProblem(Design design, LatticeOptions options, Family family, Work work, double[]? trials = null)
    {
        Design = design;
        FillsMissing = options.Missing == MissingResponses.Impute;
        Response = design.Response();
        family.CheckResponse(design, Response, trials);
        Weights = (options.Neighbourhood ?? NeighbourhoodTemplate.FirstOrder()).WeightsFor(
            Data,
            options.ReplicateColumn,
            work
        );
        warnings.AddRange(Weights.Warnings);
        HasValidWeights = CheckWeights(options, work);
        Layout = new(design, Weights.Set);
        var chosen = FittedSites.Choose(design, Response, Weights.Set, options);
        warnings.AddRange(FittedSiteDoubts.Of(chosen, design, Layout.Size));
        Sites = chosen.Sites;
        FittedResponse = AtSites(Response);
        if (!FittedResponse.AsSpan().ContainsAnyExcept(FittedResponse[0]))
        {
            throw Errors.BadData(
                "ConstantResponse",
                $"The response '{ResponseName}' is {Phrase.Exact(FittedResponse[0])} at every site that is fitted, "
                    + "so there is nothing to explain. Check the column."
            );
        }

        Offset = design.Offset is null ? null : AtSites(design.Offset);
        Basis = new(design, Sites.Length == Data.SiteCount ? null : Sites, work);
    }

    public Design Design { get; }

    public SpatialData Data => Design.Data;

    public NeighbourhoodWeight Weights { get; }

    public bool HasValidWeights { get; }

    /// <summary>Whether sites with no response belong to the model, as unknowns.</summary>
    public bool FillsMissing { get; }

    public LatticeTerms Layout { get; }

    public string[] Names => Layout.Names;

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

    /// <summary>
    /// Every site's values cut down to <see cref="Sites"/>. It is the same array when that is all of them.
    /// </summary>
    public double[] AtSites(double[] values) => Sites.Length == values.Length ? values : Vectors.Gather(values, Sites);

    /// <summary>Each neighbourhood's weighted sums of a map, at <see cref="Sites"/>.</summary>
    public double[][] Autocovariates(double[] map) => Array.ConvertAll(Weights.Set.Autocovariates(map), AtSites);

    /// <summary>An error unless each autocovariate, at <see cref="Sites"/>, differs from the terms.</summary>
    public void RequireInformative(params double[][] autocovariates)
    {
        foreach ((string name, double[] autocovariate) in Weights.Set.Names.Zip(autocovariates))
        {
            RequireInformative(name, autocovariate);
        }

        CollinearNeighbourhoods.Refuse(Weights.PartNames, autocovariates, Basis.Columns);
    }

    /// <summary>The part of a result that is the same for every auto-model.</summary>
    /// <param name="condition">The family's validity condition beyond symmetry, and whether it holds.</param>
    public FitResult Result(string model, string method, (string Text, bool Holds)? condition = null)
    {
        string validity =
            $"weights must be symmetric: {Verdict(HasValidWeights)}"
            + (condition is var (text, holds) ? $"; {text}: {Verdict(holds)}" : "");
        FitResult outline = FitResult.Outline(
            model,
            method,
            Design,
            Sites.Length,
            warnings,
            [new(Detail.Neighbourhood, Weights.Description), new(Detail.Validity, validity)]
        );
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
            warnings.Add(
                "The weights are not symmetric, so this is not a valid model and it has no standard errors. "
                    + $"{symmetry.Explanation}"
            );
        }

        return symmetry.IsSymmetric;
    }

    private void RequireInformative(string name, double[] autocovariate)
    {
        double length = Vectors.Dot(autocovariate, autocovariate),
            explained = Basis.Columns.Sum(column => Math.Pow(Vectors.Dot(column, autocovariate), 2)) / Sites.Length;
        if (!(length - explained > 1e-12 * length))
        {
            throw Errors.BadData(
                "CollinearTerms",
                $"The term '{name}' is constant or collinear with the other terms, so its effect cannot be estimated. "
                    + $"Check that the neighbourhood ({Weights}) joins the sites."
            );
        }
    }
}
