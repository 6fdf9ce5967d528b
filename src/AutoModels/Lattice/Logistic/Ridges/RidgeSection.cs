using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Ridges;

/// <summary>What a survey says about β and η at one point of the likelihood's ridge.</summary>
internal sealed class RidgeSection
{
    // Far enough down that the posterior has little beyond.
    private const double Depth = 3.5;
    private const int Pilots = 2;

    private RidgeSection(SimulatedSurface surface, RidgeNode node)
    {
        JointBasis basis = surface.Basis;
        Range effects = surface.Terms.Layout.Effects;
        int count = basis.Effects.Size;
        LikelihoodSample sample = surface.At(node.Point, Pilots * surface.PilotCount) ?? node.Sample;
        Point = node.Point;
        Level = node.Level;
        Covariance = InformationMatrix.Block(sample.Stepper(basis.Dependence), effects);
        LogVolume = HalfLogDeterminant(Covariance);

        SquareMatrix complete = sample.CompleteInformation + (1e-6 * SquareMatrix.Identity(basis.Size));
        SquareMatrix ofCensus = InformationMatrix.InverseHolding(complete, basis.Dependence)!;
        double[] together = InformationMatrix.Indicator(basis.Size, basis.Dependence);
        CensusInformation = complete.QuadraticForm(together) - ofCensus.QuadraticForm(complete * together);

        // The survey keeps a share of a census's information about each β. It keeps about the square of that share for
        // η, since a pair tells of dependence only so far as both of its ends are known.
        double lost = LogVolume - HalfLogDeterminant(InformationMatrix.Block(ofCensus, effects));
        double kept = count == 0 ? 1 : Math.Min(1, Math.Exp(-2 * lost / count));
        SurveyInformation = CensusInformation * kept * kept;
        SquareMatrix ofAll = complete.Inverse()!;
        DependenceVariances = Array.ConvertAll(basis.Dependence, term => ofAll[term, term] / (kept * kept));
    }

    public double[] Point { get; }

    /// <inheritdoc cref="RidgeNode.Level"/>
    public double Level { get; }

    /// <summary>That of β, with η held.</summary>
    public SquareMatrix Covariance { get; }

    /// <summary>The log of the volume of the β that fit the data at this η.</summary>
    public double LogVolume { get; }

    /// <summary>The information about η that a census would give, with β unknown.</summary>
    public double CensusInformation { get; }

    /// <summary>About the information that this survey is expected to give.</summary>
    public double SurveyInformation { get; }

    /// <summary>Roughly each η's own variance.</summary>
    public double[] DependenceVariances { get; }

    /// <summary>The sections of the ridge on which every η moves together, in order of η.</summary>
    /// <returns>With them, whether the ridge ends above because no stronger dependence can be drawn.</returns>
    public static (RidgeSection[] Sections, bool IsOpenAbove) Trace(SimulatedSurface surface, double[] start)
    {
        LikelihoodMaximum rough = HiddenLikelihood.Roughly(surface, start);
        if (rough.End == SearchEnd.Lost)
        {
            return ([], false);
        }

        var ridge = new Ridge(surface, rough.Sample, surface.Basis.Dependence, Depth);
        IEnumerable<RidgeSection> sections = ridge.Nodes.Select(node => new RidgeSection(surface, node));
        return ([.. sections.Where(section => section.SurveyInformation > 0)], ridge.IsOpenAbove);
    }

    private static double HalfLogDeterminant(SquareMatrix matrix) =>
        matrix.Factor() is { } factor ? Cholesky.LogDeterminant(factor, matrix.Size) / 2 : double.NaN;
}
