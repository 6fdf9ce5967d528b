using AutoModels.Data;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Responses;

/// <summary>What a likelihood or a posterior says of a map of presence that was only partly seen.</summary>
/// <param name="Sites">One row a site, which the arrays follow.</param>
/// <param name="Known">1 or 0 where the data settle it, and otherwise NaN.</param>
/// <param name="Probabilities">Each site's chance of being occupied. It is read only where that is not known.</param>
/// <param name="NewSampler">
/// Makes a sampler for one thread. Each call of that draws a whole map given the data, from its random source alone,
/// with coefficients that are themselves drawn from the posterior or the estimates' normal distribution.
/// </param>
internal sealed record HiddenMap(
    SpatialData Sites,
    double[] Known,
    double[] Probabilities,
    Func<Func<RandomSource, double[]>> NewSampler
);

/// <summary>A fit that estimates the number of occupied sites itself, and can draw the map behind it.</summary>
internal interface IHiddenMap
{
    /// <summary>Null if the fit has no hidden sites, or its method says nothing of them.</summary>
    HiddenMap? HiddenMap(Work work);
}
