using AutoModels.Data;
using AutoModels.Density.Inference;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density.Prediction;

/// <summary>
/// The density at some sites: the sum over the classes, and the mean over the sessions whose mask holds the site.
/// </summary>
internal sealed class SiteDensities
{
    private readonly DensityPrediction prediction;
    private readonly SquareMatrix? covariance;

    // By session and class. Sessions that cannot differ are one.
    private readonly Terms[][] terms;
    private readonly bool[]?[] holds;

    public SiteDensities(DensityPrediction prediction, SpatialData sites, Strata strata, Work work)
    {
        this.prediction = prediction;
        covariance = prediction.IsBayesian ? null : prediction.Covariance;
        Population population = prediction.Likelihood.Population;
        Terms TermsOf(int session, int animalClass)
        {
            work.CheckCancelled();
            Design design = population.Layers.Design.On(strata.Table(sites, session, animalClass));
            return new(population.Basis.Express(design.Columns), design.Offset);
        }

        bool[]? Holds(int session)
        {
            if (strata.SessionColumns.Length == 0 || strata.RowsOf(session) is not { } rows)
            {
                return null;
            }

            bool[] isHeld = new bool[sites.SiteCount];
            Array.ForEach(rows, row => isHeld[row] = true);
            return isHeld;
        }

        int[] sessions = [.. Enumerable.Range(0, strata.SessionColumns.Length > 0 ? strata.Sessions.Length : 1)];
        terms = Array.ConvertAll(sessions, session =>
            Enumerable.Range(0, strata.ClassCount).Select(animalClass => TermsOf(session, animalClass)).ToArray()
        );
        holds = Array.ConvertAll(sessions, Holds);
        Rows = new Coefficient[sites.SiteCount];
        BySession = Array.ConvertAll(sessions, _ => new double[sites.SiteCount]);
        work.For("Predicting", Rows.Length, site => Rows[site] = At(site));
    }

    public Coefficient[] Rows { get; }

    /// <summary>Each session's density, or just one if the formula does not tell them apart.</summary>
    public double[][] BySession { get; }

    private Coefficient At(int site)
    {
        double[][] points = prediction.Points;
        double[] sums = new double[points.Length];
        double[] gradient = new double[prediction.Likelihood.Size];
        double[] row = new double[prediction.Likelihood.Population.Size];
        int sessions = 0;
        for (int session = 0; session < terms.Length; session++)
        {
            if (holds[session]?[site] == false)
            {
                BySession[session][site] = double.NaN;
                continue;
            }

            sessions++;
            foreach ((double[][] columns, double[]? offset) in terms[session])
            {
                for (int term = 0; term < row.Length; term++)
                {
                    row[term] = columns[term][site];
                }

                for (int point = 0; point < points.Length; point++)
                {
                    double density = Math.Exp(Vectors.Dot(row, points[point]) + (offset?[site] ?? 0));
                    sums[point] += density;
                    BySession[session][site] += density / points.Length;
                    Vectors.AddScaled(gradient.AsSpan(0, covariance is null ? 0 : row.Length), density, row);
                }
            }
        }

        Vectors.Scale(gradient, 1 / sums[0]);
        Vectors.Scale(sums, 1.0 / sessions);
        return double.IsNaN(sums[0]) ? new("", double.NaN)
            : prediction.IsBayesian ? Coefficient.OfDraws("", sums)
            : Coefficient.Transformed("", Math.Log(sums[0]), Abundance.Error(gradient, covariance), Math.Exp);
    }

    private sealed record Terms(double[][] Columns, double[]? Offset);
}
