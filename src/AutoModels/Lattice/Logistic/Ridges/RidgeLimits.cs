using AutoModels.Fitting;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Logistic.Ridges;

/// <summary>
/// Profile limits for every coefficient, from the ridges of η. With η held, the log-likelihood is nearly quadratic in
/// the others. So at a point of the ridge where the root of the deviance is r, a coefficient can go √(1.96² − r²)
/// conditional standard errors further, and its limit is the farthest that it gets anywhere on the ridge.
/// </summary>
internal sealed class RidgeLimits
{
    private const int Divisions = 16;
    private readonly JointBasis basis;
    private readonly LikelihoodMaximum found;
    private readonly double[] lower;
    private readonly double[] upper;

    public RidgeLimits(JointBasis basis, LikelihoodMaximum found, IEnumerable<Ridge> ridges)
    {
        this.basis = basis;
        this.found = found;
        lower = basis.ToOriginal(found.Working);
        upper = [.. lower];
        foreach (Ridge ridge in ridges)
        {
            Follow(ridge);
        }
    }

    /// <summary>The row with these limits, and the p-value that agrees with them. An open end has no limit.</summary>
    public Coefficient Apply(Coefficient row, int term)
    {
        double facingZero = row.Estimate > 0 ? lower[term] : upper[term];
        double statistic = Tails.Z95 * row.Estimate / (row.Estimate - facingZero);
        return row with
        {
            Lower = double.IsFinite(lower[term]) ? lower[term] : null,
            Upper = double.IsFinite(upper[term]) ? upper[term] : null,
            PValue = double.IsFinite(facingZero) && double.IsFinite(statistic) ? Tails.TwoSided(statistic) : null,
        };
    }

    private void Follow(Ridge ridge)
    {
        // Only the final sample is large enough to give the observed information. The complete information, which a
        // small one gives well, says how the errors change along the ridge.
        double[] observed = Deviations(found.Sample.Stepper([ridge.Term]), found.Sample.Information, ridge.Term);
        double[] complete = Deviations(null, found.Sample.CompleteInformation, ridge.Term);
        double peak = ridge.Peak().Level;
        Station Stop(RidgeNode node) =>
            new(
                basis.ToOriginal(node.Point),
                ProfileLimit.Root(peak - node.Level),
                [
                    .. Deviations(null, node.Sample.CompleteInformation, ridge.Term)
                        .Select((own, term) => complete[term] > 0 ? observed[term] * own / complete[term] : 0),
                ]
            );

        Station[] stations =
        [
            .. ridge
                .Nodes.Select(Stop)
                .Append(new(basis.ToOriginal(found.Working), 0, observed))
                .OrderBy(station => station.Values[ridge.Term]),
        ];
        foreach ((Station from, Station to) in stations.Zip(stations.Skip(1)))
        {
            Cover(from.Root < to.Root ? from : to, from.Root < to.Root ? to : from);
        }

        lower[ridge.Term] = ridge.IsOpenBelow ? double.NegativeInfinity : lower[ridge.Term];
        upper[ridge.Term] = ridge.IsOpenAbove ? double.PositiveInfinity : upper[ridge.Term];
    }

    // The root of the deviance is nearly linear along the ridge.
    private void Cover(Station inner, Station outer)
    {
        if (inner.Root > Tails.Z95)
        {
            return;
        }

        double extent = outer.Root <= Tails.Z95 ? 1 : (Tails.Z95 - inner.Root) / (outer.Root - inner.Root);
        for (int division = 0; division <= Divisions; division++)
        {
            double share = extent * division / Divisions;
            double root = double.Lerp(inner.Root, outer.Root, share);
            double room = Math.Sqrt(Math.Max(0, (Tails.Z95 * Tails.Z95) - (root * root)));
            for (int term = 0; term < lower.Length; term++)
            {
                double value = double.Lerp(inner.Values[term], outer.Values[term], share);
                double reach = room * double.Lerp(inner.Deviations[term], outer.Deviations[term], share);
                lower[term] = Math.Min(lower[term], value - reach);
                upper[term] = Math.Max(upper[term], value + reach);
            }
        }
    }

    /// <summary>Each original coefficient's standard error when one η is held.</summary>
    private double[] Deviations(SquareMatrix? fallback, SquareMatrix information, int held)
    {
        SquareMatrix covariance = basis.ToOriginal(
            InformationMatrix.InverseHolding(information, [held]) ?? fallback ?? SquareMatrix.Zero(basis.Size)
        );
        return [.. Enumerable.Range(0, basis.Size).Select(covariance.Deviation)];
    }

    /// <summary>A point of a ridge, in the original coefficients.</summary>
    private sealed record Station(double[] Values, double Root, double[] Deviations);
}
