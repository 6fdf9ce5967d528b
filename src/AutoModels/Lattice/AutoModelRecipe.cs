using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice;

/// <summary>What New-AutoModel was asked for.</summary>
/// <param name="Coefficients">The values by name, as the user typed them.</param>
internal sealed record AutoModelRecipe(Family Family, Parameterisation Parameterisation, IReadOnlyDictionary<string, double> Coefficients)
{
    public AutoModel Make(Design design, NeighbourhoodWeight weights, Work work)
    {
        RequireRoomForResponse(design);
        design.RequireComplete("A model to simulate from");
        var state = new AutoModelState(design.Formula.Text, Family, Parameterisation, weights, InOrder(design));
        AutoModel model = Family switch
        {
            Family.Logistic => new AutoLogisticModel(state, design),
            _ => throw Errors.BadArgument("UnsupportedFamily", $"-Family {Family} has no distribution to draw from. Use Logistic, Binomial, Poisson or Normal."),
        };
        model.CheckValidity(work);
        return model;
    }

    private static void RequireRoomForResponse(Design design)
    {
        SpatialData data = design.Data;
        string name = design.Formula.RequireResponse().Label();
        string?[] taken = [data.XColumn, data.YColumn, data.IdColumn, .. design.Formula.Covariates];
        if (data.FindColumn(name) is { } column && taken.OfType<string>().Any(other => data.FindColumn(other)?.Name == column.Name))
        {
            throw Errors.BadArgument("ResponseInUse", $"The draws would replace '{column.Name}', which locates, names or explains the sites. Give the response another name, such as 'obs'.");
        }
    }

    private double[] InOrder(Design design)
    {
        string[] terms = [.. design.Names, Autocovariate.Name];
        if (design.Names.Contains(Autocovariate.Name, StringComparer.OrdinalIgnoreCase))
        {
            throw Errors.BadArgument("RepeatedTermName", $"Leave '{Autocovariate.Name}' out of the formula: the model adds it, from -Neighbourhood.");
        }

        double?[] values = new double?[terms.Length];
        foreach ((string name, double value) in Coefficients)
        {
            int term = CoefficientTable.IndexOfTerm(terms, name);
            values[term >= 0 ? term : throw Errors.BadArgument("UnknownTerm", $"-Coefficient names '{name}', which this model does not have. {Spelling.Suggest(name, terms)}")] =
                double.IsFinite(value) ? value : throw Errors.BadArgument("InvalidCoefficient", $"-Coefficient must give a finite number for '{name}'.");
        }

        return terms.Where((_, term) => values[term] is null).ToArray() is [_, ..] missing
            ? throw Errors.BadArgument("MissingCoefficient", $"-Coefficient has no value for {Phrase.Quoted(missing)}. Give one for every term, even if it is 0.")
            : [.. values.OfType<double>()];
    }
}
