using AutoModels.Formulas;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Capabilities.Telling;

/// <summary>A fit to repeat visits, any of which may miss a species that is present.</summary>
internal interface IHasVisits
{
    /// <summary>The detection formula's terms, on a table with a row for each visit that was made.</summary>
    Design DetectionDesign { get; }

    /// <summary>That of the detection coefficients, on the logit scale, or null if they have no errors.</summary>
    SquareMatrix? DetectionCovariance { get; }

    /// <summary>For each row of the fit's predictions: 1 if the species was seen, 0 if not, NaN if unvisited.</summary>
    double[] Seen { get; }
}
