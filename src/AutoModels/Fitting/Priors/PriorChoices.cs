namespace AutoModels.Fitting.Priors;

/// <summary>
/// The user's -Prior table. The key Coefficients stands for every regression term that has no entry of its own.
/// </summary>
internal sealed class PriorChoices(IReadOnlyDictionary<string, Prior> given)
{
    private const string AllCoefficients = "Coefficients";

    public static PriorChoices None => new(new Dictionary<string, Prior>());

    public IReadOnlyDictionary<string, Prior> Given => given;

    /// <summary>Whether the term has an entry of its own.</summary>
    public bool Names(string term) => given.Keys.Any(name => CoefficientTable.IndexOfTerm([term], name) == 0);

    /// <summary>
    /// The user's prior for each term and then each other quantity, or null where the model's default applies.
    /// </summary>
    public Prior?[] For(IReadOnlyList<string> terms, params IReadOnlyList<string> others)
    {
        string[] names = [.. terms, .. others, AllCoefficients];
        var priors = new Prior?[names.Length];
        foreach ((string name, Prior prior) in given)
        {
            int index = CoefficientTable.IndexOfTerm(names, name);
            if (index < 0)
            {
                throw Errors.BadArgument(
                    "InvalidPrior",
                    $"-Prior names '{name}', which this model does not have. {Spelling.Suggest(name, names)}"
                );
            }

            priors[index] = prior;
        }

        int named = terms.Count + others.Count;
        Prior? forAllTerms = priors[named];
        return [.. priors[..named].Select((prior, index) => prior ?? (index < terms.Count ? forAllTerms : null))];
    }
}
