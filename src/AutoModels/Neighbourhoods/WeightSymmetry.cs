namespace AutoModels.Neighbourhoods;

/// <summary>Whether w_nm = w_mn for every pair of sites, which every auto-model needs in order to exist.</summary>
public sealed class WeightSymmetry
{
    private const int MostPairsKept = 10;

    private WeightSymmetry(Neighbourhood tested, long pairCount, IReadOnlyList<AsymmetricPair> worst, string where = "")
    {
        Neighbourhood = tested.Description;
        AsymmetricPairCount = pairCount;
        OffendingPairs = [.. worst];
        Explanation =
            pairCount == 0
                ? "Every pair of sites gives each other the same weight, so these weights define a valid model."
                : $"{Phrase.Count(pairCount, "pair of sites gives", "pairs of sites give")} "
                    + $"each other different weights{where}: "
                    + $"{worst[0].Site} gives {Phrase.Number(worst[0].Weight)} to {worst[0].Neighbour} "
                    + $"but gets {Phrase.Number(worst[0].ReverseWeight)} back. "
                    + (
                        tested is NeighbourhoodWeight { Scheme: WeightingScheme.WeightedMean }
                            ? "A weighted mean divides by each site's own total, which is smaller at edges and holes. "
                            : ""
                    )
                    + "No joint distribution has such conditionals, "
                    + "and covariate effects fitted with them can be many times too small.";
    }

    public string Neighbourhood { get; }

    public bool IsSymmetric => AsymmetricPairCount == 0;

    /// <summary>The largest |w_nm − w_mn|.</summary>
    public double MaxAsymmetry => IsSymmetric ? 0 : OffendingPairs[0].Difference;

    public long AsymmetricPairCount { get; }

    /// <summary>The worst pairs, worst first.</summary>
    public AsymmetricPair[] OffendingPairs { get; }

    public string Explanation { get; }

    public string ToSummary()
    {
        IEnumerable<string[]> worst = OffendingPairs
            .Take(5)
            .Select(pair =>
                new[] { pair.Site, pair.Neighbour, Phrase.Number(pair.Weight), Phrase.Number(pair.ReverseWeight) }
            );
        return new Summary($"{(IsSymmetric ? "Symmetric" : "NOT symmetric")}: {Neighbourhood}")
            .AddProse(Explanation)
            .Add(new TextTable(["Site", "Neighbour", "Gives", "Gets back"], worst, leftColumns: 2))
            .ToString();
    }

    public override string ToString() => Explanation;

    /// <summary>An error unless the weights are symmetric.</summary>
    /// <param name="otherwise">Another way on that the model has, as a sentence.</param>
    internal void Require(string otherwise = "")
    {
        if (!IsSymmetric)
        {
            throw Errors.BadData(
                "AsymmetricWeights",
                $"The weights are not symmetric, so they define no model. {Explanation} "
                    + $"Use a template, or New-NeighbourhoodWeight -Scheme Sum. {otherwise}".TrimEnd()
            );
        }
    }

    internal static bool Agree(double weight, double reverse) =>
        Math.Abs(weight - reverse) <= 1e-9 * Math.Max(Math.Abs(weight), Math.Abs(reverse));

    internal static WeightSymmetry Of(Neighbourhood neighbourhood, Work work) =>
        neighbourhood switch
        {
            NamedNeighbourhoods named => OfParts(named, named.Names, [.. named.Parts.Select(part => Of(part, work))]),
            NeighbourhoodWeight { PartNames.Length: > 0 } named => OfParts(
                named,
                named.PartNames,
                [.. named.Parts.Select(part => Of(part, work))]
            ),

            // A template is checked when it is made, and its sums cannot be asymmetric.
            NeighbourhoodWeight { Origin: not { Template: not null, Scheme: WeightingScheme.Sum } } weights => Of(
                weights,
                weights.Matrix,
                work
            ),
            _ => new(neighbourhood, 0, []),
        };

    /// <summary>
    /// Each neighbourhood has a coefficient of its own, so each must be symmetric, and not just their sum.
    /// </summary>
    internal static WeightSymmetry OfParts(Neighbourhood whole, string[] names, WeightSymmetry[] parts)
    {
        string[] offending = [.. names.Where((_, part) => !parts[part].IsSymmetric)];
        IEnumerable<AsymmetricPair> worst = parts
            .SelectMany(part => part.OffendingPairs)
            .OrderByDescending(pair => pair.Difference)
            .Take(MostPairsKept);
        string where = offending.Length == 0 ? "" : $" in {Phrase.List(offending)}";
        return new(whole, parts.Sum(part => part.AsymmetricPairCount), [.. worst], where);
    }

    /// <summary>Tests a matrix that was derived from the weights, and names its sites by them.</summary>
    internal static WeightSymmetry Of(NeighbourhoodWeight weights, SparseRows matrix, Work work)
    {
        SparseRows transposed = matrix.Transposed();
        double[] returned = new double[matrix.SiteCount];
        var worst = new PriorityQueue<(int Site, int Neighbour, double Weight, double Reverse), (double, int)>();
        long count = 0;
        for (int site = 0; site < matrix.SiteCount; site++)
        {
            work.CheckCancelled();
            for (int entry = transposed.Starts[site]; entry < transposed.Starts[site + 1]; entry++)
            {
                returned[transposed.Neighbours[entry]] = transposed.Weights[entry];
            }

            for (int entry = matrix.Starts[site]; entry < matrix.Starts[site + 1]; entry++)
            {
                (int neighbour, double weight) = (matrix.Neighbours[entry], matrix.Weights[entry]);
                double reverse = returned[neighbour];

                // Each pair counts once, from the side that gives more.
                if (!Agree(weight, reverse) && (reverse == 0 || weight > reverse))
                {
                    worst.Enqueue((site, neighbour, weight, reverse), (Math.Abs(weight - reverse), -entry));
                    if (++count > MostPairsKept)
                    {
                        worst.Dequeue();
                    }
                }
            }

            foreach (int neighbour in transposed.NeighboursOf(site))
            {
                returned[neighbour] = 0;
            }
        }

        return new(
            weights,
            count,
            [
                .. worst
                    .UnorderedItems.OrderByDescending(item => item.Priority)
                    .Select(item => item.Element)
                    .Select(pair => new AsymmetricPair(
                        weights.Sites.SiteName(pair.Site),
                        weights.Sites.SiteName(pair.Neighbour),
                        pair.Weight,
                        pair.Reverse,
                        Math.Abs(pair.Weight - pair.Reverse)
                    )),
            ]
        );
    }
}
