namespace AutoModels.Fitting;

/// <summary>The user's -Coefficient table, for a model whose parameters are known.</summary>
internal static class CoefficientValues
{
    /// <summary>One value for each term, or an error that names what is unknown or missing.</summary>
    /// <param name="parameter">The parameter that gave the values.</param>
    public static double[] InOrder(
        IReadOnlyList<string> terms,
        IReadOnlyDictionary<string, double> given,
        string parameter = "Coefficient"
    )
    {
        double?[] values = new double?[terms.Count];
        foreach ((string name, double value) in given)
        {
            int term = CoefficientTable.IndexOfTerm(terms, name);
            if (term < 0)
            {
                throw Errors.NotFound(
                    "UnknownTerm",
                    $"-{parameter} names '{name}', which this model does not have. {Spelling.Suggest(name, terms)}"
                );
            }

            if (!double.IsFinite(value))
            {
                throw Errors.BadArgument("InvalidCoefficient", $"-{parameter} must give a finite number for '{name}'.");
            }

            values[term] = value;
        }

        return terms.Where((_, term) => values[term] is null).ToArray() is [_, ..] missing
            ? throw Errors.BadArgument(
                "MissingCoefficient",
                $"-{parameter} has no value for {Phrase.Quoted(missing)}. Give one for every term, even if it is 0."
            )
            : [.. values.OfType<double>()];
    }
}
