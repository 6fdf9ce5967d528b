namespace AutoModels.Lattice.Logistic.Hidden;

/// <summary>
/// What the data say about the true map z. Given them, z is again autologistic: some sites are held, and visits add to
/// the log odds of the others. A census holds every site, a partial survey those that it reached, and repeat visits
/// those where the species was seen.
/// </summary>
internal sealed class Evidence
{
    /// <param name="held">Each site's known state, with NaN for those that are hidden.</param>
    public Evidence(double[] held, Visits? visits = null)
    {
        Held = held;
        Visits = visits;
        Hidden = [.. Enumerable.Range(0, held.Length).Where(site => double.IsNaN(held[site]))];
        Known = Hidden.Length == 0 ? held : Array.ConvertAll(held, value => double.IsNaN(value) ? 0 : value);
    }

    public double[] Held { get; }

    public Visits? Visits { get; }

    public int[] Hidden { get; }

    /// <summary>The map with every hidden site empty.</summary>
    public double[] Known { get; }

    public bool IsCensus => Hidden.Length == 0 && Visits is null;

    /// <summary>The number of detection coefficients, which follow all the others.</summary>
    public int Size => Visits?.Basis.Size ?? 0;

    public static Evidence OfSurvey(BinaryTerms terms) => OfSurvey(terms.Observed, terms.Unsurveyed);

    /// <summary>A map of which some sites were not surveyed.</summary>
    public static Evidence OfSurvey(double[] map, int[] unsurveyed)
    {
        double[] held = [.. map];
        Array.ForEach(unsurveyed, site => held[site] = double.NaN);
        return new(held);
    }

    /// <param name="outside">The states of the sites that the model is conditional on, and NaN at its own.</param>
    public static Evidence OfVisits(Visits visits, double[] outside)
    {
        double[] held = [.. outside];
        for (int visit = 0; visit < visits.Site.Length; visit++)
        {
            if (visits.Seen[visit] == 1)
            {
                held[visits.Site[visit]] = 1;
            }
        }

        return new(held, visits);
    }

    /// <summary>The model's field with what the visits add to it. With no visits it is the same array.</summary>
    public double[] Given(double[] field, ReadOnlySpan<double> working)
    {
        if (Visits is null)
        {
            return field;
        }

        double[] sums = [.. field];
        Visits.AddLogChances(working[^Size..], sums);
        return sums;
    }

    /// <summary>The derivative of what the visits add, by each detection coefficient.</summary>
    public double[][] Derivatives(ReadOnlySpan<double> working) =>
        Visits?.Derivatives(working[^Size..], Held.Length) ?? [];
}
