namespace AutoModels.Fitting.Capabilities;

/// <summary>Pearson residuals, one a row and NaN where a row was not fitted.</summary>
/// <param name="Regressors">The columns to which fitting made the residuals orthogonal.</param>
internal sealed record RegressionResiduals(double[] Values, double[][] Regressors);

/// <summary>
/// A fit whose errors are independent, so that its residuals are correlated only through the fitting.
/// </summary>
internal interface IRegressionResiduals
{
    RegressionResiduals Residuals();
}
