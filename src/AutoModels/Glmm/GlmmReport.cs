using AutoModels.Fitting;
using AutoModels.Glmm.Effects;

namespace AutoModels.Glmm;

/// <summary>A row of a fit's Parameters, as a function of the model's quantities.</summary>
/// <param name="Source">The quantity that it rises with, or null if it depends on several.</param>
internal sealed record GlmmParameter(string Name, GlmmQuantity? Source, Func<GlmmPoint, double> Of)
{
    public bool IsHeldIn(GlmmModel model) =>
        Source is { } source
            ? model.Holds(source)
            : model.Holds(GlmmQuantity.SpatialSd) && model.Holds(GlmmQuantity.IndependentSd);
}

/// <summary>What a GLMM reports, whichever way it was fitted.</summary>
internal static class GlmmReport
{
    public const string HalfDistance = "HalfDistance",
        SpatialShare = "SpatialShare";

    public static IEnumerable<GlmmParameter> Parameters(GlmmProblem problem)
    {
        GlmmQuantity[] quantities = problem.Model.Quantities();
        double half = (problem.Spatial as FieldEffect)?.Correlation.DistanceAt(0.5) ?? 0;
        static double Sill(GlmmPoint point) => point.SpatialSd * point.SpatialSd;
        static double Noise(GlmmPoint point) => point.IndependentSd * point.IndependentSd;
        GlmmParameter[] all =
        [
            new(ParameterName.RelativeRisk, GlmmQuantity.LogRisk, point => Math.Exp(point.LogRisk)),
            new(ParameterName.PartialSill, GlmmQuantity.SpatialSd, Sill),
            new(ParameterName.Range, GlmmQuantity.Range, point => point.Range),
            new(HalfDistance, GlmmQuantity.Range, point => half * point.Range),
            new(ParameterName.Nugget, GlmmQuantity.IndependentSd, Noise),
            new(SpatialShare, null, point => Sill(point) / (Sill(point) + Noise(point))),
        ];
        return all.Where(row =>
            row.Source is { } source
                ? quantities.Contains(source)
                : problem.Model.Independent && quantities.Contains(GlmmQuantity.SpatialSd)
        );
    }

    /// <summary>The coefficients, with the exposure's last, and then the parameters.</summary>
    public static double[] Values(GlmmProblem problem, GlmmPoint point, IEnumerable<GlmmParameter> parameters) =>
        [
            .. point.Coefficients.Append(point.LogRisk).Take(problem.Glm.Names.Length),
            .. parameters.Select(row => row.Of(point)),
        ];

    /// <summary>The part of a result that does not depend on the estimates.</summary>
    public static FitResult Start(GlmmProblem problem, string method)
    {
        GlmmModel model = problem.Model;
        string effects =
            model.Weights is not null ? "BYM"
            : model.Field is null ? "independent effects"
            : model.Independent ? "field and independent effects"
            : "field";
        FitResult result = problem.Glm.Result($"Spatial GLMM ({problem.Family}, {effects})", method, Details(problem));
        return result with { Warnings = [.. result.Warnings, .. model.Weights?.BuildWarnings ?? []] };
    }

    private static IEnumerable<Detail> Details(GlmmProblem problem)
    {
        GlmmModel model = problem.Model;
        string?[] effects =
        [
            problem.Spatial is FieldEffect field
                ? $"a field ({field.Correlation}) with variance "
                    + $"{ParameterName.PartialSill}{(problem.Glm.Design.Data.IsGeographic ? ", over kilometres" : "")}"
                : null,
            model.Weights is null
                ? null
                : $"a scaled intrinsic autoregression with variance {ParameterName.PartialSill}",
            model.Independent ? $"independent effects with variance {ParameterName.Nugget}"
            : model.Weights is null ? null
            : "no independent effects, which a binary response cannot show",
        ];
        yield return new("Effects", string.Join(", and ", effects.OfType<string>()));
        if (model.MaxNeighbours is int neighbours)
        {
            yield return new(
                "Approximation",
                $"Vecchia's, with each site conditioned on {Phrase.Count(neighbours, "neighbour")}"
            );
        }

        if (model.Held.Count > 0)
        {
            GlmmPoint held = model.WithHeld(new([]));
            IEnumerable<GlmmParameter> rows = Parameters(problem)
                .Where(row => row.Source is { } source && model.Holds(source));
            yield return new("Fixed", Phrase.List(rows.Select(row => $"{row.Name} = {Phrase.Number(row.Of(held))}")));
        }

        if (problem.Spatial is IntrinsicEffect intrinsic)
        {
            yield return new(
                Detail.Neighbourhood,
                $"{model.Weights!.Description}; {Phrase.Count(intrinsic.Components.Length, "connected group")} and "
                    + $"{Phrase.Count(model.Weights.IslandCount, "island")}"
            );
        }
    }
}
