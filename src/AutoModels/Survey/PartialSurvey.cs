using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Fitting.Regression;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Survey;

/// <summary>Covariates at every site and presence at some, as the arrays that the methods work on.</summary>
internal sealed class PartialSurvey
{
    public PartialSurvey(Design design, OrthogonalBasis basis, double[] response)
        : this(design, basis, basis.Express(design.Columns), MapOrder(design.Data), response) { }

    private PartialSurvey(Design design, OrthogonalBasis basis, double[][] terms, int[] order, double[] response)
    {
        (Design, Basis, Terms, Order, Response) = (design, basis, terms, order, response);
        Unsurveyed = Array.FindAll(order, site => double.IsNaN(response[site]));
        Fitted = Array.FindAll(order, site => !double.IsNaN(response[site]) && design.IsComplete(site));
        Presences = response.AsSpan().Count(1.0);
    }

    public Design Design { get; }

    public OrthogonalBasis Basis { get; }

    /// <summary>The basis's columns at every site.</summary>
    public double[][] Terms { get; }

    /// <summary>Every site, in the order in which they are drawn.</summary>
    public int[] Order { get; }

    /// <summary>NaN where the site was not surveyed.</summary>
    public double[] Response { get; }

    public int[] Unsurveyed { get; }

    /// <summary>The surveyed sites that have all their covariates.</summary>
    public int[] Fitted { get; }

    /// <summary>The surveyed sites that are occupied.</summary>
    public int Presences { get; }

    public int SiteCount => Response.Length;

    /// <summary>The survey behind a fit that has already passed its guards.</summary>
    public static PartialSurvey Of(Design design, Work work)
    {
        double[] response = design.Response();
        int[] fitted =
        [
            .. Enumerable
                .Range(0, response.Length)
                .Where(site => !double.IsNaN(response[site]) && design.IsComplete(site)),
        ];
        return new(design, new(design, fitted, work), response);
    }

    /// <summary>
    /// A lattice's rows from south-west to north-east, so that draws do not depend on the order of the file. Otherwise
    /// as they stand.
    /// </summary>
    public static int[] MapOrder(SpatialData data)
    {
        int[] order = new int[data.SiteCount];
        long[] keys = new long[order.Length];
        Grid? grid = data.Grid;
        for (int site = 0; site < order.Length; site++)
        {
            (order[site], keys[site]) = (
                site,
                grid is null ? site : ((long)grid.Y.Steps[site] << 32) + grid.X.Steps[site]
            );
        }

        Array.Sort(keys, order);
        return order;
    }

    /// <summary>Another survey of the same landscape: it sees the map everywhere but at the given sites.</summary>
    public PartialSurvey Observing(double[] map, ReadOnlySpan<int> unsurveyed)
    {
        double[] response = [.. map];
        foreach (int site in unsurveyed)
        {
            response[site] = double.NaN;
        }

        return new(Design, Basis, Terms, Order, response);
    }

    /// <summary>The observed values, with the given ones at the unsurveyed sites.</summary>
    public double[] Completed(double[] values)
    {
        double[] map = [.. Response];
        foreach (int site in Unsurveyed)
        {
            map[site] = values[site];
        }

        return map;
    }

    /// <summary>The observed presences, plus the probabilities of the unsurveyed sites.</summary>
    public double ExpectedTotal(double[] probabilities)
    {
        double total = Presences;
        foreach (int site in Unsurveyed)
        {
            total += probabilities[site];
        }

        return total;
    }

    /// <summary>
    /// Writes every site's linear predictor, less the autocovariate's part, from coefficients in the basis.
    /// </summary>
    public void FindField(double[] working, double[] field) =>
        LinearCombination.Write(Terms, working, Design.Offset, field);
}
