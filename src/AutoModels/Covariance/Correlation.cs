using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Geostatistics;
using AutoModels.Numerics;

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
    /// <param name="slopes">Takes their derivatives by the log of the range, unless it is empty.</param>
    public void Apply(Span<double> distances, double range, double sill = 1, Span<double> slopes = default)
    {
        slopes = slopes.IsEmpty ? slopes : slopes[..distances.Length];
        if (table is not null)
        {
            table.Apply(distances, range, sill, slopes);
            return;
        }

        int whole = distances.Length - (distances.Length % Vectors.Width);
        ApplyClosedForm(distances[..whole], range, sill, slopes);
        if (whole < distances.Length)
        {
            ApplyToTail(distances[whole..], range, sill, slopes.IsEmpty ? slopes : slopes[whole..]);
        }
    }

    // The last few take the same route, so that a value does not depend on its place in the span.
    private void ApplyToTail(Span<double> distances, double range, double sill, Span<double> slopes)
    {
        Span<double> tail = stackalloc double[Vectors.Width],
            tailSlopes = stackalloc double[Vectors.Width];
        distances.CopyTo(tail);
        ApplyClosedForm(tail, range, sill, tailSlopes);
        tail[..distances.Length].CopyTo(distances);
        tailSlopes[..slopes.Length].CopyTo(slopes);
    }

    [MethodImpl(Vectors.Hot | MethodImplOptions.NoInlining)]
    private void ApplyClosedForm(Span<double> distances, double range, double sill, Span<double> slopes)
    {
        // Matérn functions of half-integer smoothness are a polynomial times exp(−t).
        Vector<double> linear = new(Smoothness > 1 ? sill : 0),
            quadratic = new(Smoothness > 2 ? sill / 3 : 0);
        Vector<double> sills = new(sill),
            perRange = new(1 / range),
            one = Vector<double>.One;
        bool spherical = Model == CorrelationModel.Spherical,
            gaussian = Model == CorrelationModel.Gaussian;
        for (int i = 0; i < distances.Length; i += Vectors.Width)
        {
            Vector<double> t = Vectors.Load(distances, i) * perRange;
            t = Vector.MinNative(gaussian ? t * t : t, spherical ? one : new(LargestExponent));
            Vector<double> decay = spherical ? one - t : Vectors.Exp(-t);
            Vector<double> value = spherical
                ? decay * decay * (one + (t * 0.5)) * sills
                : decay * (sills + (t * (linear + (t * quadratic))));
            Vectors.Store(value, distances, i);
            if (!slopes.IsEmpty)
            {
                Vector<double> fall =
                    spherical ? decay * (one + t) * sills * 1.5
                    : gaussian ? value + value
                    : value - (decay * (linear + (t * (quadratic + quadratic))));
                Vectors.Store(t * fall, slopes, i);
            }
        }
    }
}
