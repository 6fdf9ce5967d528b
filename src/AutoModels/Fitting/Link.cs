namespace AutoModels.Fitting;

/// <summary>The function of a response's mean that is linear in the terms.</summary>
public enum Link
{
    Logit,
    Probit,

    /// <summary>log(−log(1 − p)).</summary>
    CLogLog,
    Log,
    Identity,
}
