using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.Survey.Occupancy.Tables;

namespace AutoModels.Survey.Occupancy;

/// <summary>The two formulas of an occupancy model, on a table of visits.</summary>
/// <param name="Occupancy">On the sites. Its response says whether any usable visit saw the species.</param>
/// <param name="Detection">On the table's visits.</param>
/// <param name="Recorded">What each visit saw, with NaN for one that was not made.</param>
internal sealed record OccupancyStudy(VisitTable Table, Design Occupancy, Design Detection, double[] Recorded)
{
    public int SiteCount => Occupancy.Data.SiteCount;

    /// <summary>Whether the table holds any response, and is more than a plan.</summary>
    public bool HasRecords => Recorded.AsSpan().ContainsAnyExcept(double.NaN);

    /// <summary>A study whose coefficients are to be estimated.</summary>
    public static OccupancyStudy ToFit(SpatialData data, Formula formula, Formula detection, VisitLayout layout)
    {
        var table = VisitTable.Read(data, formula, detection, layout);
        foreach (string name in formula.RequireResponse().Columns().Where(name => table.Rows.FindColumn(name) is null))
        {
            _ = data.Column(name);
        }

        double[] recorded = Responses(table, formula);
        Column[] covariates = [.. formula.Covariates.Select(table.Sites.Column)];
        bool MayBeFitted(int row) =>
            !double.IsNaN(recorded[row]) && !Array.Exists(covariates, column => column.IsMissing(table.SiteOfRow[row]));
        var ofVisits = Design.Among(detection, table.Rows, MayBeFitted);
        return new(table, new(formula, SitesOf(table, formula, ofVisits, recorded)), ofVisits, recorded);
    }

    /// <summary>A study whose coefficients are given.</summary>
    public static OccupancyStudy Planned(SpatialData data, Formula formula, Formula detection, VisitLayout layout)
    {
        var table = VisitTable.Read(data, formula, detection, layout);
        return new(
            table,
            Design.OfGivenModel(formula, table.Sites),
            Design.OfGivenModel(detection, table.Rows),
            Responses(table, formula)
        );
    }

    /// <summary>The same terms on another table, with this one's factor levels and scales.</summary>
    public OccupancyStudy On(SpatialData data, VisitLayout layout)
    {
        var table = VisitTable.Read(data, Occupancy.Formula, Detection.Formula, layout);
        return new(table, Occupancy.On(table.Sites), Detection.On(table.Rows), Responses(table, Occupancy.Formula));
    }

    /// <summary>The study as if only the sites with a response in the design had been visited.</summary>
    public OccupancyStudy Hiding(Design hidden)
    {
        double[] kept = hidden.Response();
        return this with
        {
            Occupancy = hidden,
            Recorded =
            [
                .. Recorded.Select((seen, row) => double.IsNaN(kept[Table.SiteOfRow[row]]) ? double.NaN : seen),
            ],
        };
    }

    /// <summary>The visits that were made and have all their covariates. In a plan, all that have them.</summary>
    public int[] UsableRows()
    {
        bool isPlan = !HasRecords;
        bool IsUsable(int row) =>
            (isPlan || !double.IsNaN(Recorded[row]))
            && Detection.IsComplete(row)
            && Occupancy.IsComplete(Table.SiteOfRow[row]);
        return [.. Enumerable.Range(0, Recorded.Length).Where(IsUsable)];
    }

    /// <summary>For each site, the sum of a value over the visits that were made to it.</summary>
    public double[] SumOverVisits(Func<int, double> ofRow)
    {
        double[] sums = new double[SiteCount];
        for (int row = 0; row < Recorded.Length; row++)
        {
            sums[Table.SiteOfRow[row]] += double.IsNaN(Recorded[row]) ? 0 : ofRow(row);
        }

        return sums;
    }

    /// <summary>1 where the species was seen, and NaN everywhere else.</summary>
    public double[] Known() => Array.ConvertAll(SumOverVisits(row => Recorded[row]), sum => sum > 0 ? 1 : double.NaN);

    /// <summary>
    /// What the model is conditional on: a site that lacks a covariate counts as occupied only if the species was seen
    /// there. NaN marks the model's own sites.
    /// </summary>
    public double[] Outside() =>
        [
            .. Known()
                .Select(
                    (known, site) =>
                        Occupancy.IsComplete(site) ? double.NaN
                        : known == 1 ? 1
                        : 0
                ),
        ];

    /// <summary>A design that has only the response, on the table's visits.</summary>
    public static Design ResponseDesign(VisitTable table, Formula formula) =>
        Design.OfGivenModel(Formula.Parse($"{formula.RequireResponse().Text} ~ 1"), table.Rows);

    private static double[] Responses(VisitTable table, Formula formula)
    {
        Design design = ResponseDesign(table, formula);
        double[] recorded = design.KnownResponse() ?? Vectors.Filled(table.Rows.SiteCount, double.NaN);
        Family.Logistic.CheckResponse(design, recorded);
        return recorded;
    }

    // A site takes the response's columns from a visit that saw the species, or else from any other. So the formula
    // reads the same on sites as on visits, even when its response is computed.
    private static SpatialData SitesOf(VisitTable table, Formula formula, Design detection, double[] recorded)
    {
        int[] telling = new int[table.Sites.SiteCount];
        Array.Fill(telling, -1);
        for (int row = 0; row < recorded.Length; row++)
        {
            int site = table.SiteOfRow[row];
            if (detection.IsComplete(row) && (recorded[row] == 1 || (recorded[row] == 0 && telling[site] < 0)))
            {
                telling[site] = row;
            }
        }

        IEnumerable<string> names = formula.RequireResponse().Columns().Distinct();
        return table.Sites.WithColumns(names.Select(name => table.Rows.Column(name).Take(telling)));
    }
}
