using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Geostatistics.Simulation;
using AutoModels.Geostatistics.Variograms;

namespace AutoModels.Geostatistics;

/// <summary>
/// A variogram curve, given or fitted. If it is nested, the model, range and direction are those of the structure
/// that reaches farthest.
/// </summary>
public sealed class VariogramModel : IHasWarnings, IHasVariogram, ISimulator
{
    private readonly FieldStructure widest;

    internal VariogramModel(VariogramState state)
    {
        Covariance = state.ToCovariance();
        State = state with { Smoothness = Covariance.Structures[0].Correlation.Smoothness };
        widest = Covariance.Widest;
    }

    public CorrelationModel Model => widest.Correlation.Model;

    public double Nugget => State.Nugget;

    /// <summary>That of all the structures together.</summary>
    public double PartialSill => Covariance.PartialSill;

    /// <summary>In the direction where it is longest.</summary>
    public double Range => widest.Range;

    /// <summary>The direction of the longest range, in degrees clockwise from north.</summary>
    public double Angle => widest.Angle;

    /// <summary>The shortest range over the longest.</summary>
    public double Ratio => widest.Ratio;

    public double? Smoothness => widest.Correlation.Smoothness;

    public double Sill => Covariance.Sill;

    /// <summary>
    /// The distance at which the field's correlation has fallen to 0.05, or for the spherical model to 0.
    /// </summary>
    public double PracticalRange => widest.PracticalRange;

    /// <summary>The curves that add up to this one, without the nugget.</summary>
    public VariogramModel[] Structures =>
        [
            .. Covariance
                .Structures.Where(structure => structure.PartialSill > 0)
                .Select(structure => new VariogramModel(VariogramState.Of(structure))),
        ];

    /// <summary>Nugget, PartialSill and Range, and any Angle and Ratio, as a fit has them.</summary>
    public CoefficientTable Parameters => new([.. CovarianceNames.Rows(Covariance)]);

    /// <summary>The rows that the curve was fitted to.</summary>
    public VariogramBin[] Bins => [.. State.Bins];

    public VariogramWeighting? Weighting => State.Weighting;

    /// <summary>The weighted sum of squares that the fit minimised.</summary>
    public double? SumOfSquares => State.SumOfSquares;

    public string[] Warnings => [.. State.Warnings];

    VariogramModel IHasVariogram.Variogram => this;

    internal VariogramState State { get; }

    internal FieldCovariance Covariance { get; }

    internal bool IsAnisotropic => Covariance.IsAnisotropic;

    /// <summary>The formula whose variogram the curve was fitted to, if that is known.</summary>
    internal string? Formula => Bins.Length > 0 ? Bins[0].Formula : State.Formula;

    /// <summary>How many of its parameters were estimated from data, which a criterion must charge for.</summary>
    internal int EstimatedCount =>
        Weighting is null && State.Formula is null ? 0 : Parameters.Count(row => !State.Fixed.Contains(row.Term));

    /// <summary>Nests two curves: their nuggets add, and their structures lie side by side.</summary>
    public static VariogramModel operator +(VariogramModel left, VariogramModel right)
    {
        FieldStructure[] all = [.. left.Covariance.Structures, .. right.Covariance.Structures],
            varying = Array.FindAll(all, structure => structure.PartialSill > 0);
        return new(
            VariogramState.Of(new FieldCovariance(left.Nugget + right.Nugget, varying is [] ? all[..1] : varying))
        );
    }

    /// <summary>
    /// Half the expected squared difference of two samples this far apart, along the longest range. At 0 it is the
    /// nugget.
    /// </summary>
    public double Semivariance(double distance) => Semivariance(distance, Angle);

    /// <param name="direction">In degrees clockwise from north.</param>
    public double Semivariance(double distance, double direction) =>
        Nugget + Covariance.Structures.Sum(structure => structure.Semivariance(Math.Abs(distance), direction));

    /// <summary>The text that typing the model prints.</summary>
    public string ToSummary() =>
        new Summary($"Variogram ({Covariance})").Add(Details()).AddWarnings(Warnings).ToString();

    public override string ToString() =>
        $"{Covariance}: nugget {Phrase.Number(Nugget)}, " + string.Join("; ", Covariance.Structures.Select(Describe));

    IReadOnlyList<VariogramBin> IHasVariogram.Bins(Work work) => Bins;

    IEnumerable<object> ISimulator.Simulate(SimulationRequest request, Work work)
    {
        request.Draws.RefuseSampler("A Gaussian field");
        if (request.Conditional)
        {
            throw Errors.NotForThisModel(
                "A variogram holds no samples to condition on. Give it to Invoke-GeostatisticalFit -Variogram, "
                    + "and simulate from that fit."
            );
        }

        SpatialData sites = request.NewData
            ?? throw Errors.BadArgument(
                "NoData",
                "A variogram has no sites of its own. Give them with -NewData, for example from New-SpatialGrid."
            );
        return FieldDraws.OfVariogram(Covariance, sites, request.Draws, work);
    }

    private static string Describe(FieldStructure structure) =>
        $"partial sill {Phrase.Number(structure.PartialSill)}, range {Phrase.Number(structure.Range)}"
        + (
            structure.Ratio == 1
                ? ""
                : $", angle {Phrase.Number(structure.Angle)}, ratio {Phrase.Number(structure.Ratio)}"
        );

    private IEnumerable<Detail> Details()
    {
        yield return new("Nugget", Phrase.Number(Nugget));
        foreach ((int index, FieldStructure structure) in Covariance.Structures.Index())
        {
            string number = Covariance.Structures.Length > 1 ? $" {index + 1}" : "",
                reach = structure.Correlation.Model == CorrelationModel.Spherical
                    ? ""
                    : $" (correlation falls to 0.05 at {Phrase.Number(structure.PracticalRange)})";
            yield return new($"Partial sill{number}", Phrase.Number(structure.PartialSill));
            yield return new($"Range{number}", Phrase.Number(structure.Range) + reach);
            if (structure.Ratio != 1)
            {
                yield return new($"Angle{number}", $"{Phrase.Number(structure.Angle)} degrees clockwise from north");
                yield return new($"Ratio{number}", Phrase.Number(structure.Ratio));
            }
        }

        if (State.Fixed.Length > 0)
        {
            yield return new("Held fixed", Phrase.List(State.Fixed));
        }

        if (SumOfSquares is double sum)
        {
            string of =
                (Formula is null ? "" : $" of {Formula}")
                + (Bins[0].Direction is double direction ? $" at {Phrase.Number(direction)} degrees" : "");
            yield return new("Fitted to", $"{Phrase.Count(Bins.Length, "bin")}{of}");
            yield return new("Sum of squares", $"{Phrase.Number(sum)}, with weighting {Weighting}");
        }
    }
}
