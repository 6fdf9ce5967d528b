using AutoModels.Charts.Findings;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Geostatistics.Variograms;
using AutoModels.Numerics;

namespace AutoModels.Charts.Reports.Wording;

/// <summary>What the main map shows.</summary>
internal static class MapInWords
{
    private const double NearlyCertain = 0.95;

    public static IEnumerable<string?> Of(FitFindings findings)
    {
        if (
            findings.Surface is not { IsFlat: false } maps
            || (findings.Fit is IHasVariogram && maps.Request is { NewData: null, Threshold: null })
        )
        {
            return [Observed(findings)];
        }

        return
        [
            .. Exceedance(maps.Readable),
            findings.NamesAreas ? Highest(findings, maps.Readable) : Range(findings, maps),
        ];
    }

    /// <summary>What a model of presence expects at other sites than its own.</summary>
    public static IEnumerable<string> Elsewhere(FitFindings findings)
    {
        if (findings.Surface is { Request.NewData: not null } maps)
        {
            double[] chances = Sample.Known(maps.Table.Numbers(ColumnName.Prediction));
            yield return $"Of the {Phrase.Count(chances.Length, "site")} that are mapped, about "
                + $"{Figure.Of(Math.Round(chances.Sum()))} are expected to have {findings.Outcome.Event}.";
        }
    }

    public static IEnumerable<string> Suitability(FitFindings findings)
    {
        if (findings.Surface is not { IsFlat: false } maps)
        {
            yield return "The model has no covariates, so it takes every place to be as suitable as any other.";
            yield break;
        }

        // The cells of a raster in degrees differ in area, and the number that each expects shows by how much.
        double[] densities = maps.Table.Numbers(ColumnName.Prediction);
        double[] expected = maps.Table.FindColumn(ParameterName.ExpectedN)?.Numbers ?? densities;
        (double Area, double Records)[] cells =
        [
            .. Enumerable
                .Range(0, densities.Length)
                .Where(cell => densities[cell] > 0)
                .OrderByDescending(cell => densities[cell])
                .Select(cell => (expected[cell] / densities[cell], expected[cell])),
        ];
        double room = cells.Sum(cell => cell.Area) / 10;
        double held = 0;
        foreach ((double area, double records) in cells)
        {
            held += records * Math.Clamp(room / area, 0, 1);
            room -= area;
        }

        double share = held / cells.Sum(cell => cell.Records);
        yield return $"The most suitable tenth of the region is {Figure.Of(10 * share, 2)} times as suitable as the "
            + $"average, and is expected to give {Figure.Percent(share)} of the records.";
        int best = Enumerable.Range(0, densities.Length).MaxBy(cell => densities[cell]);
        yield return $"Suitability is highest at {Words.Place(maps.Table, best)}.";
    }

    private static string? Observed(FitFindings findings)
    {
        double[] values = Sample.Known(findings.Fit.Design.Response());
        Outcome outcome = findings.Outcome;
        if (outcome.Kind is not (OutcomeKind.Measurement or OutcomeKind.Count) || values.Length == 0)
        {
            return null;
        }

        var spread = new Spread(outcome.Logged is { } logged ? Array.ConvertAll(values, logged.Back) : values);
        string what = outcome.Kind == OutcomeKind.Count ? outcome.Name ?? "the count" : outcome.Subject;
        return $"At the {Phrase.Count(values.Length, "site")}, {what} {Runs(spread)}.";
    }

    private static string[] Exceedance(SpatialData table)
    {
        if (
            table.Metadata.Note is not { Threshold: double threshold } note
            || table.FindColumn(ColumnName.Exceedance) is not { } column
            || Sample.Known(column.Numbers) is not [_, ..] chances
        )
        {
            return [];
        }

        string what = Words.Predicted(note.Meaning);
        string above = $"above {Figure.Exact(threshold)}";
        int certain = chances.Count(chance => chance >= NearlyCertain);
        int below = chances.Count(chance => chance <= 1 - NearlyCertain);
        if (table.HasShapes || table.Grid is not { } grid)
        {
            return
            [
                $"In {Phrase.Whole(certain)} of the {Phrase.Count(chances.Length, Words.SiteNoun(table))} {what} is "
                    + $"{above} with a chance of at least 95%, and in {Phrase.Whole(below)} it is as surely below.",
            ];
        }

        int likely = chances.Count(chance => chance > 0.5);
        string Share(int cells) => Figure.Percent((double)cells / chances.Length);
        string extent = table.MetresPerUnit is null
            ? $"{Phrase.Whole(likely)} of {Phrase.Count(chances.Length, "cell")}"
            : AreaUnit.Describe(likely * grid.X.Spacing * grid.Y.Spacing, table);
        return
        [
            $"In {Share(likely)} of the mapped area ({extent}), {what} is more likely than not to be {above}.",
            $"The chance is at least 95% in {Share(certain)} of the area, and at most 5% in {Share(below)}.",
        ];
    }

    private static string Highest(FitFindings findings, SpatialData table)
    {
        Coefficient[] rows = table.Estimates();
        int top = Enumerable.Range(0, rows.Length).MaxBy(site => rows[site].Estimate);
        string name = table.Column(findings.NameColumn!).Label(top) ?? "an area with no name";
        string figure = rows[top].Lower is null ? Figure.Estimate(rows[top]) : Figure.WithInterval(rows[top]);
        return $"The highest {Quantity(findings)} is in {name}, at {figure}.";
    }

    private static string Range(FitFindings findings, FitMaps maps)
    {
        double[] values = Sample.Known(maps.Readable.Numbers(ColumnName.Prediction));
        bool areLogarithms = findings.Outcome.Logged is not null && !maps.Request.BackTransform;
        var spread = new Spread(areLogarithms ? Array.ConvertAll(values, findings.Outcome.Logged!.Back) : values);
        string quantity = areLogarithms ? findings.Outcome.Subject : Quantity(findings);
        string where = maps.Table.XColumn is null ? "Over the sites" : "Over the map";
        return $"{where} the predicted {quantity} {Runs(spread)}.";
    }

    private static string Runs(Spread values)
    {
        // A prediction of 0 comes out of the arithmetic as something like 3e-17.
        double noise = values.Least < 0 ? 1e-12 * (values.Most - values.Least) : 0;
        string Told(double value) => Figure.Of(Math.Abs(value) < noise ? 0 : value);
        return $"runs from {Told(values.Least)} to {Told(values.Most)}, "
            + $"with a median of {Told(Sample.Quantile(values.Sorted, 0.5))}";
    }

    private static string Quantity(FitFindings findings) =>
        findings.Outcome switch
        {
            { Kind: OutcomeKind.Measurement, Title: var name } => name,
            { Name: var name } when ReadablePredictions.AreCounts(findings.Surface!.Readable) => name is null
                ? "count"
                : $"count of {name}",
            var outcome => Words.Lower(outcome.Title),
        };
}
