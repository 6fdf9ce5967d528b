using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Data.Search;
using AutoModels.Geostatistics;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Covariance;

/// <summary>
/// A correlation function, for any range. Make it once: a Matérn function may build a table. Threads may share it.
/// </summary>
internal sealed class Correlation
{
    public const double DefaultSmoothness = 1.5,
        LeastSmoothness = 0.05,
        MostSmoothness = 20;

    // Far smaller correlations would make subnormal products, which some processors are very slow at.
    private const double LargestExponent = 200;
    private readonly MaternTable? table;

    /// <param name="smoothness">For the Matérn function only. Null takes the default.</param>
    public Correlation(CorrelationModel model, double? smoothness = null)
    {
        if (model != CorrelationModel.Matern && smoothness is not null)
        {
            throw Errors.Conflict(
                $"-Smoothness belongs to -Model Matern, not {model}. Leave it out, or change the model."
            );
        }

        if (smoothness is not (null or (>= LeastSmoothness and <= MostSmoothness)))
        {
            throw Errors.BadArgument(
                "InvalidSmoothness",
                $"-Smoothness must be from {Phrase.Number(LeastSmoothness)} to {Phrase.Number(MostSmoothness)}. "
                    + "For a smoother field use -Model Gaussian."
            );
        }

        Model = model;
        Smoothness = model == CorrelationModel.Matern ? smoothness ?? DefaultSmoothness : null;
        table = Smoothness is double kappa and not (0.5 or 1.5 or 2.5) ? new(kappa) : null;
    }

    public CorrelationModel Model { get; }

    public double? Smoothness { get; }

    /// <summary>
    /// Whether the field is smooth enough that close sites can make its covariance matrix nearly singular.
    /// </summary>
    public bool IsSmooth => Model == CorrelationModel.Gaussian || Smoothness >= 1;

    /// <summary>"exponential", "Matern, smoothness 1.5".</summary>
    public override string ToString() =>
        Model switch
        {
            CorrelationModel.Exponential => "exponential",
            CorrelationModel.Spherical => "spherical",
            CorrelationModel.Gaussian => "Gaussian",
            _ => $"Matern, smoothness {Phrase.Number(Smoothness!.Value)}",
        };

    public double At(double distance, double range)
    {
        Apply(new(ref distance), range);
        return distance;
    }

    /// <summary>The distance, in ranges, at which the correlation has fallen to a level between 0 and 1.</summary>
    public double DistanceAt(double level)
    {
        double near = 0,
            far = 100;
        for (int halving = 0; halving < 80; halving++)
        {
            double middle = (near + far) / 2;
            (near, far) = At(middle, 1) > level ? (middle, far) : (near, middle);
        }

        return far;
    }

    /// <summary>Replaces each distance with the sill times its correlation.</summary>
    public void Apply(Span<double> distances, double range, double sill = 1)
    {
        if (table is not null)
        {
            table.Apply(distances, range, sill);
            return;
        }

        int whole = distances.Length - (distances.Length % Vectors.Width);
        ApplyClosedForm(distances[..whole], range, sill);
        if (whole < distances.Length)
        {
            // The last few take the same route, so that a value does not depend on its place in the span.
            Span<double> tail = stackalloc double[Vectors.Width];
            distances[whole..].CopyTo(tail);
            ApplyClosedForm(tail, range, sill);
            tail[..(distances.Length - whole)].CopyTo(distances[whole..]);
        }
    }

    /// <summary>
    /// Replaces each distance with its correlation's derivative by the log of the range, to about seven digits.
    /// </summary>
    /// <param name="scratch">At least as long as the distances.</param>
    public void ApplySlope(Span<double> distances, double range, Span<double> scratch)
    {
        const double Step = 5e-4;
        scratch = scratch[..distances.Length];
        distances.CopyTo(scratch);
        Apply(distances, range * Math.Exp(Step), 1 / (2 * Step));
        Apply(scratch, range * Math.Exp(-Step), 1 / (2 * Step));
        Vectors.AddScaled(distances, -1, scratch);
    }

    /// <summary>Fills one row of the lower triangle of the sites' covariance matrix.</summary>
    public void FillRow(Locations sites, int row, double range, double partialSill, double nugget, Span<double> matrix)
    {
        Span<double> cells = matrix.Slice(row * sites.Count, row + 1);
        Distances.From(sites, row, sites, 0, cells);
        Apply(cells, range, partialSill);
        cells[row] = partialSill + nugget;
    }

    /// <summary>Fills the lower triangle of the sites' covariance matrix, ready for <see cref="Cholesky"/>.</summary>
    public void Fill(Locations sites, double range, double partialSill, double nugget, double[] matrix, Work work) =>
        work.For("Building the covariance", sites.Count, row =>
            FillRow(sites, row, range, partialSill, nugget, matrix)
        );

    [MethodImpl(Vectors.Hot)]
    private void ApplyClosedForm(Span<double> distances, double range, double sill)
    {
        // Matérn functions of half-integer smoothness are a polynomial times exp(−t).
        Vector<double> linear = new(Smoothness > 1 ? sill : 0),
            quadratic = new(Smoothness > 2 ? sill / 3 : 0);
        Vector<double> sills = new(sill),
            perRange = new(1 / range),
            one = Vector<double>.One;
        (bool spherical, bool gaussian) = (Model == CorrelationModel.Spherical, Model == CorrelationModel.Gaussian);
        for (int i = 0; i < distances.Length; i += Vectors.Width)
        {
            Vector<double> t = Vectors.Load(distances, i) * perRange;
            t = Vector.MinNative(gaussian ? t * t : t, spherical ? one : new(LargestExponent));
            Vectors.Store(
                spherical
                    ? (one - t) * (one - t) * (one + (t * 0.5)) * sills
                    : Vectors.Exp(-t) * (sills + (t * (linear + (t * quadratic)))),
                distances,
                i
            );
        }
    }
}
