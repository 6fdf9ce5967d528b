namespace AutoModels.Survey;

/// <summary>
/// How the neighbours that were not surveyed are filled in (Augustin, Mugglestone and Buckland 1996).
/// </summary>
public enum SurveyMethod
{
    /// <summary>Redraw them from the current fit, refit, and repeat.</summary>
    Gibbs,

    /// <summary>Draw them from the plain logistic fit, and fit once. Repeats are averaged.</summary>
    SinglePass,

    /// <summary>Put their probabilities in place of draws, and iterate until nothing changes.</summary>
    MeanField,
}
