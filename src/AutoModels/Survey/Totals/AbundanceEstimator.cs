using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Capabilities.Telling;
using AutoModels.Fitting.Responses;
using AutoModels.Glm.Prediction;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;
using AutoModels.Survey.Imputation;

namespace AutoModels.Survey.Totals;

/// <summary>What the user asked of a total. Null takes the default.</summary>
/// <param name="Count">The number of rehearsed surveys.</param>
internal sealed record AbundanceRequest(string? CountColumn, SpatialFit? CountModel, int? Count, long? Seed);

/// <summary>The number of occupied sites, with how its error was found.</summary>
/// <param name="Probabilities">Each site's chance of being occupied, where that is not known.</param>
/// <param name="Trials">The rehearsals, if there were any.</param>
internal sealed record OccupiedTotal(
    Coefficient Row,
    string Method,
    double[] Probabilities,
    TotalTrial[]? Trials = null
);

/// <summary>Totals from a fit to a map that was partly seen. Sites that are known count as observed.</summary>
internal sealed class AbundanceEstimator
{
    private const int Sweeps = 100;
    private readonly SpatialFit fit;
    private readonly AbundanceRequest request;
    private readonly Work work;
    private readonly HiddenMap? hidden;
    private readonly SpatialData sites;
    private readonly double[] known;
    private readonly DrawRequest draws;
    private readonly List<string> warnings = [];

    private AbundanceEstimator(SpatialFit fit, AbundanceRequest request, Work work)
    {
        this.fit = fit;
        this.request = request;
        this.work = work;
        hidden = (fit as IHiddenMap)?.HiddenMap(work);
        sites = hidden?.Sites ?? fit.Data;
        known = hidden?.Known ?? PresenceFits.Response(fit, "give a number of occupied sites");
        draws = new(request.Seed ?? RandomSource.FreshSeed(), request.Count ?? SurveyBootstrap.DefaultReplicates);
    }

    public static AbundanceEstimate Estimate(SpatialFit fit, AbundanceRequest request, Work work) =>
        fit is IHasSeasons { TimeColumn: { } time }
            ? throw TotalDoubts.OfSeasons(time)
            : new AbundanceEstimator(fit, request, work).Estimate();

    private AbundanceEstimate Estimate()
    {
        double[]? counts = request.CountColumn is { } column ? PlainCounts(column) : null;
        CountPart? part = request.CountModel is { } model ? new(model, sites, known, fit.ReplicateColumn, work) : null;
        var rehearsal = new TotalRehearsal(draws, part is null ? null : new(part), work);
        OccupiedTotal occupied =
            !known.Contains(double.NaN) ? OfCensus(rehearsal)
            : fit is SurveyFit or GlmFit { Link: Link.Logit } ? Rehearsed(rehearsal)
            : AsFitted(rehearsal);
        warnings.AddRange(occupied.Trials is null ? [] : TotalDoubts.OfTrials(draws.Count, occupied.Trials.Length));
        warnings.AddRange(fit.Converged ? [] : [TotalDoubts.NotConverged]);

        AnimalTotal? animals = counts is null ? null : AnimalTotal.OfMean(occupied.Row, counts);
        SpatialData? map = part?.Map(sites, occupied.Probabilities);
        if (part is not null && map is not null)
        {
            double total = map.Numbers(nameof(AbundanceEstimate.Abundance)).Sum();
            animals = AnimalTotal.OfTrials(
                total,
                occupied.Row.Estimate,
                Sample.Known(part.Counts).Sum(),
                occupied.Trials!
            );
            warnings.AddRange([
                .. part.Warnings,
                .. TotalDoubts.OfFewCounts(part.Model.SiteCount, known),
                .. map.Warnings,
            ]);
        }

        bool isOwnPosterior = occupied.Trials is null && known.Contains(double.NaN);
        return new(fit, known, occupied.Row, animals, [.. warnings])
        {
            SurveyedSites = Sample.Known((fit as IHasVisits)?.Seen ?? known).Length,
            CountModel = request.CountModel,
            Sites = map,
            StandardErrorMethod = occupied.Method,
            Seed =
                occupied.Trials is not null ? draws.Seed
                : isOwnPosterior ? fit.Seed
                : null,
        };
    }

    private double[] PlainCounts(string name)
    {
        double[] counts = Sample.Known(SiteCounts.AtOccupied(sites, name, sites.Numbers(name), known, warnings));
        warnings.AddRange(TotalDoubts.OfFewCounts(counts.Length, known));
        return counts.Length >= 2
            ? counts
            : throw Errors.BadData(
                "TooFewSites",
                $"'{name}' is known at {Phrase.Count(counts.Length, "occupied surveyed site")}. "
                    + "The mean count and its error need two or more."
            );
    }

    private OccupiedTotal OfCensus(TotalRehearsal rehearsal)
    {
        double found = known.Sum();
        var exact = new Coefficient(ParameterName.OccupiedSites, found)
        {
            StandardError = 0,
            Lower = found,
            Upper = found,
        };
        warnings.AddRange(hidden is null ? SurveyDoubts.OfCensus(fit) : []);
        var total = new OccupiedTotal(exact, "none for the occupied sites, since every site was surveyed", known);
        return WithAnimals(total, new(sites, known, known, () => _ => known), rehearsal);
    }

    private OccupiedTotal AsFitted(TotalRehearsal rehearsal)
    {
        Coefficient row = fit.Parameters[ParameterName.OccupiedSites] ?? throw NoTotal();
        if (request is { CountModel: null } and not { Count: null, Seed: null })
        {
            if (fit.Result.Draws is not null)
            {
                throw Errors.Conflict(
                    "A Bayesian fit's total comes from its posterior, with no new draws. Leave out -Count and -Seed."
                );
            }

            work.Note("This fit has its own total and interval, which -Count and -Seed do not change.");
        }

        return WithAnimals(new(row, fit.StandardErrorMethod, hidden?.Probabilities ?? []), hidden, rehearsal);
    }

    private OccupiedTotal WithAnimals(OccupiedTotal total, HiddenMap? map, TotalRehearsal rehearsal)
    {
        if (request.CountModel is null)
        {
            return total;
        }

        TotalTrial[] trials = rehearsal.GivenData(map ?? throw NoTotal());
        string how =
            $"for the animals, {Phrase.Count(trials.Length, "map")} drawn given the data, "
            + "each with new counts that are fitted again";
        return total with { Method = $"{total.Method}; {how}", Trials = trials };
    }

    private OccupiedTotal Rehearsed(TotalRehearsal rehearsal)
    {
        fit.RequireValid();
        var survey = PartialSurvey.Of(fit.Design, work);
        fit.Design.RequireComplete("Counting the unsurveyed sites", survey.Unsurveyed);
        var layout = SurveyLayout.Of(survey, fit.ReplicateColumn, work);
        warnings.AddRange(TotalDoubts.OfLayout(layout, isSpatial: fit is SurveyFit));
        (MapEstimate estimate, TotalTrial[] trials) = fit is SurveyFit auto
            ? ByImputation(auto, survey, layout, rehearsal)
            : ByRegression((GlmFit)fit, survey, layout, rehearsal);
        string how = layout.IsRandom
            ? "new random samples, on maps that keep the observed sites"
            : "the same sites, on maps drawn from the model";
        string counts = request.CountModel is null ? "" : ", with new counts; both models are fitted again";
        return new(
            TotalRehearsal.OccupiedSites(survey, estimate.Total, trials),
            $"bootstrap of {Phrase.Count(trials.Length, "survey")}: {how}{counts}",
            estimate.Probabilities,
            trials
        );
    }

    private (MapEstimate, TotalTrial[]) ByImputation(
        SurveyFit auto,
        PartialSurvey survey,
        SurveyLayout layout,
        TotalRehearsal rehearsal
    )
    {
        auto.RequireEstimate("give a total");
        var estimator = SurveyEstimator.ForRefits(auto);
        MapEstimate? Refit(PartialSurvey again, long key, Work inner) =>
            estimator.Estimate(again, key, inner) is { Failure: null } found
                ? new(found.OccupiedSites, found.Probabilities)
                : null;
        return (
            new(auto.Parameters[0].Estimate, auto.State.Probabilities),
            rehearsal.Refitting(
                survey,
                layout,
                held => MapSources.Of(auto, new SamplerChoice(Sweeps), held, work),
                Refit
            )
        );
    }

    private (MapEstimate, TotalTrial[]) ByRegression(
        GlmFit plain,
        PartialSurvey survey,
        SurveyLayout layout,
        TotalRehearsal rehearsal
    )
    {
        static MapEstimate From(PartialSurvey seen, double[] chances) => new(seen.ExpectedTotal(chances), chances);
        static MapEstimate? Refit(PartialSurvey again, long key, Work inner) =>
            new SurveyRegression(again, neighbourhoods: 0, firth: false, inner) is { StartFailure: null } found
                ? From(again, found.PlainProbabilities())
                : null;
        double[] probabilities = GlmPrediction.Means(plain, plain.Design, work);
        return (
            From(survey, probabilities),
            rehearsal.Refitting(survey, layout, held => MapSources.Independent(probabilities, held), Refit)
        );
    }

    private AutoModelsException NoTotal() =>
        Errors.NotForThisModel(
            $"This fit ({fit.Model}) cannot give a number of occupied sites. Use Invoke-AutoLogisticFit -Method "
                + "MaximumLikelihood or Bayes without -DropMissing, Invoke-GibbsMple, or Invoke-GlmFit with the "
                + "logit link."
        );
}
