using AutoModels.Covariance;
using AutoModels.Fitting;

namespace AutoModels.Glmm;

/// <summary>Reads -Fixed, which holds a GLMM's variances or range at given values.</summary>
internal static class HeldQuantities
{
    public static Dictionary<GlmmQuantity, double> Read(IReadOnlyDictionary<string, double> given, GlmmModel model)
    {
        double half = model.Field is { } field ? new Correlation(field, model.Smoothness).DistanceAt(0.5) : 1;
        (string Name, GlmmQuantity Quantity, Func<double, double> Convert)[] all =
        [
            (ParameterName.PartialSill, GlmmQuantity.SpatialSd, Math.Sqrt),
            (ParameterName.Range, GlmmQuantity.Range, value => value),
            (GlmmReport.HalfDistance, GlmmQuantity.Range, value => value / half),
            (ParameterName.Nugget, GlmmQuantity.IndependentSd, Math.Sqrt),
        ];
        var offered = Array.FindAll(all, entry => model.Quantities().Contains(entry.Quantity));
        string[] names = Array.ConvertAll(offered, entry => entry.Name);
        Dictionary<GlmmQuantity, double> held = [];
        foreach ((string name, double value) in given)
        {
            int index = CoefficientTable.IndexOfTerm(names, name);
            if (index < 0)
            {
                throw Errors.BadArgument(
                    "InvalidFixed",
                    $"-Fixed names '{name}', but this model can hold only {Phrase.Quoted(names)}."
                );
            }

            bool mayBeZero = offered[index].Quantity == GlmmQuantity.IndependentSd;
            if (!double.IsFinite(value) || value < 0 || (value == 0 && !mayBeZero))
            {
                throw Errors.BadArgument(
                    "InvalidFixed",
                    $"-Fixed must give {names[index]} a number {(mayBeZero ? "of 0 or more" : "above 0")}."
                );
            }

            if (!held.TryAdd(offered[index].Quantity, offered[index].Convert(value)))
            {
                throw Errors.BadArgument(
                    "InvalidFixed",
                    "-Fixed names both Range and HalfDistance, which are one quantity. Keep one."
                );
            }
        }

        return held;
    }
}
