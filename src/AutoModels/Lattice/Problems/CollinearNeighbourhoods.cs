using AutoModels.Numerics;

namespace AutoModels.Lattice.Problems;

/// <summary>Finds neighbourhoods whose coefficients the data cannot tell apart.</summary>
internal static class CollinearNeighbourhoods
{
    /// <summary>An error if, apart from the terms, one neighbourhood's sums are a combination of the others'.</summary>
    /// <param name="sums">Each neighbourhood's autocovariate.</param>
    /// <param name="terms">Orthogonal columns, each with a mean square of 1.</param>
    public static void Refuse(string[] names, double[][] sums, double[][] terms)
    {
        if (sums.Length < 2)
        {
            return;
        }

        double[][] products = ResidualProducts(sums, terms);
        double[] lengths = [.. products.Select((row, part) => row[part])];

        // Gauss-Jordan elimination. When a part's turn comes, its column holds its regression on those before it.
        for (int part = 0; part < sums.Length; part++)
        {
            double left = products[part][part];
            if (!(left > 1e-10 * lengths[part]))
            {
                bool Explains(int other) => Math.Pow(products[other][part], 2) * lengths[other] > 1e-10 * lengths[part];
                throw Error([.. names.Where((_, other) => other == part || (other < part && Explains(other)))]);
            }

            products[part] = Array.ConvertAll(products[part], value => value / left);
            for (int other = 0; other < sums.Length; other++)
            {
                if (other != part)
                {
                    Vectors.AddScaled(products[other], -products[other][part], products[part]);
                }
            }
        }
    }

    /// <summary>The inner products of what the terms leave of the sums.</summary>
    private static double[][] ResidualProducts(double[][] sums, double[][] terms)
    {
        double[][] onTerms = Array.ConvertAll(sums, own => Array.ConvertAll(terms, term => Vectors.Dot(term, own)));
        double Product(int first, int second) =>
            Vectors.Dot(sums[first], sums[second]) - (Vectors.Dot(onTerms[first], onTerms[second]) / sums[0].Length);
        return [.. sums.Select((_, first) => sums.Select((_, second) => Product(first, second)).ToArray())];
    }

    private static AutoModelsException Error(string[] names) =>
        Errors.BadData(
            "CollinearNeighbourhoods",
            $"The neighbourhoods {Phrase.List(names.Select(name => $"'{name}'"))} cannot be told apart: "
                + $"the sums over '{names[^1]}' follow from those over the rest. Leave one of them out."
        );
}
