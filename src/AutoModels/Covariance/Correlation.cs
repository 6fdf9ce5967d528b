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

    // The closed forms but the spherical are a cubic in t times exp(−t), where the Gaussian's t is squared first.
    private readonly double[] valueCubic,
        slopeCubic;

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
        valueCubic = [1, Smoothness > 1 ? 1 : 0, Smoothness > 2 ? 1.0 / 3 : 0, 0];
        slopeCubic = Smoothness switch
        {
            1.5 => [0, 0, 1, 0],
            2.5 => [0, 0, 1.0 / 3, 1.0 / 3],
            _ => [0, model == CorrelationModel.Gaussian ? 2 : 1, 0, 0],
        };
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
        if (table is null)
        {
            ApplyClosedForm(distances, range, sill, slope: false);
        }
        else
        {
            table.Apply(distances, range, sill);
        }
    }

    /// <summary>Replaces each distance with that product's derivative by the log of the range.</summary>
    public void ApplySlope(Span<double> distances, double range, double sill = 1)
    {
        if (table is null)
        {
            ApplyClosedForm(distances, range, sill, slope: true);
        }
        else
        {
            table.ApplySlope(distances, range, sill);
        }
    }

    /// <summary>Fills the lower triangle of the sites' covariance matrix, ready for <see cref="Cholesky"/>.</summary>
    public void Fill(Locations sites, double range, double partialSill, double nugget, double[] matrix, Work work) =>
        new FieldCovariance(this, nugget, partialSill, range).Fill(sites, matrix, work);

    [MethodImpl(Vectors.Hot)]
    private void ApplyClosedForm(Span<double> distances, double range, double sill, bool slope)
    {
        int whole = distances.Length - (distances.Length % Vectors.Width);
        ApplyToVectors(distances[..whole], range, sill, slope);
        if (whole < distances.Length)
        {
            // The last few take the same route, so that a value does not depend on its place in the span.
            Span<double> tail = stackalloc double[Vectors.Width];
            distances[whole..].CopyTo(tail);
            ApplyToVectors(tail, range, sill, slope);
            tail[..(distances.Length - whole)].CopyTo(distances[whole..]);
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void ApplyToVectors(Span<double> distances, double range, double sill, bool slope)
    {
        Vector<double> perRange = new(1 / range),
            one = Vector<double>.One;
        if (Model == CorrelationModel.Spherical)
        {
            for (int i = 0; i < distances.Length; i += Vectors.Width)
            {
                Vector<double> t = Vector.MinNative(Vectors.Load(distances, i) * perRange, one);
                Vector<double> value = slope ? t * (one - (t * t)) * 1.5 : (one - t) * (one - t) * (one + (t * 0.5));
                Vectors.Store(value * sill, distances, i);
            }

            return;
        }

        double[] cubic = slope ? slopeCubic : valueCubic;
        Vector<double> constant = new(sill * cubic[0]),
            linear = new(sill * cubic[1]),
            quadratic = new(sill * cubic[2]),
            third = new(sill * cubic[3]);
        bool gaussian = Model == CorrelationModel.Gaussian;
        for (int i = 0; i < distances.Length; i += Vectors.Width)
        {
            Vector<double> t = Vectors.Load(distances, i) * perRange;
            t = Vector.MinNative(gaussian ? t * t : t, new(LargestExponent));
            Vector<double> factor = Vector.MultiplyAddEstimate(t, third, quadratic);
            factor = Vector.MultiplyAddEstimate(t, Vector.MultiplyAddEstimate(t, factor, linear), constant);
            Vectors.Store(Vectors.Exp(-t) * factor, distances, i);
        }
    }
}
