namespace AutoModels.Fitting;

/// <summary>The distribution of a response. Every -Family parameter takes this list.</summary>
public enum Family
{
    Logistic,
    Binomial,
    Poisson,
    Normal,
    QuasiBinomial,
    QuasiPoisson,
    NegativeBinomial,
}
