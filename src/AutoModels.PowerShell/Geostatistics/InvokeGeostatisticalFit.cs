using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Geostatistics;

[Cmdlet(VerbsLifecycle.Invoke, "GeostatisticalFit")]
[OutputType(typeof(GeostatisticalFit))]
public sealed class InvokeGeostatisticalFit : VariogramCmdlet
{
    private Correlation[] correlations = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [AlsoSpelled("Matern", "Matérn")]
    public CorrelationModel[] Model { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Smoothness { get; set; } = [];

    [Parameter]
    [AlsoSpelled("MaximumLikelihood", "ML")]
    public GeostatisticalMethod? Method { get; set; }

    [Parameter]
    public IntervalMethod? Interval { get; set; }

    protected override void BeginProcessing()
    {
        correlations = Require(() => CorrelationChoice.Of(Model, Smoothness));
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data)
    {
        if (ChosenVariogram is not { } variogram)
        {
            foreach (Correlation correlation in correlations)
            {
                Attempt(data, () =>
                    WriteResult(
                        Compute(work =>
                            GeostatisticalFitter.Fit(
                                new(formula, data),
                                correlation,
                                Method ?? GeostatisticalMethod.MaximumLikelihood,
                                Interval,
                                work
                            )
                        )
                    )
                );
            }

            return;
        }

        WriteResult(
            Model.Length > 0 || Method is not null || Interval is not null
                ? throw Errors.Conflict(
                    "A variogram fixes the covariance, so there is no -Model, -Method or -Interval to choose. "
                        + "Leave out those, or the variogram."
                )
                : Compute(work => GeostatisticalFitter.Fit(new(formula, data), variogram, work))
        );
    }
}
