using System.Collections;
using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Bayes;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Geostatistics;

[Cmdlet(VerbsLifecycle.Invoke, "GeostatisticalFit")]
[OutputType(typeof(GeostatisticalFit))]
public sealed class InvokeGeostatisticalFit : VariogramCmdlet, IBayesParameters
{
    private Correlation[] correlations = [];
    private BayesRequest? bayes;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [AlsoSpelled("Matern", "Matérn")]
    public CorrelationModel[] Model { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [Number]
    public double[] Smoothness { get; set; } = [];

    [Parameter]
    [AlsoSpelled("MaximumLikelihood", "ML")]
    public GeostatisticalMethod? Method { get; set; }

    [Parameter]
    public IntervalMethod? Interval { get; set; }

    [Parameter]
    [Alias("MaxNeighbors")]
    [ValidateRange(1, int.MaxValue)]
    [Number]
    public int? MaxNeighbours { get; set; }

    [Parameter]
    public SwitchParameter Anisotropic { get; set; }

    [Parameter]
    [ValidateRange(1, 4)]
    [Number]
    public int? Structures { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Fixed { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary? Prior { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Count)]
    [Number]
    public int? Iterations { get; set; }

    [Parameter]
    [ValidateRange(0, ParameterLimits.Count)]
    [Number]
    public int? BurnIn { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Chains)]
    [Number]
    public int? Chains { get; set; }

    [Parameter]
    [Number]
    public long? Seed { get; set; }

    private GeostatisticalMethod ChosenMethod => Method ?? GeostatisticalMethod.MaximumLikelihood;

    protected override void BeginProcessing()
    {
        bayes = BayesIfChosen(this, ChosenMethod);
        RefuseUnused(ChosenMethod, bayes is null ? [] : [nameof(Interval)]);
        correlations = Require(() => CorrelationChoice.Of(Model, Smoothness));
        base.BeginProcessing();
    }

    private protected override void Process(Formula formula, SpatialData data)
    {
        if (ChosenVariogram is { } variogram)
        {
            RefuseEstimation();
            WriteResult(Compute(work => GeostatisticalFitter.Fit(new(formula, data), variogram, MaxNeighbours, work)));
            return;
        }

        foreach (Correlation correlation in correlations)
        {
            var options = new FieldOptions(correlation, ChosenMethod)
            {
                Structures = Structures ?? 1,
                Anisotropic = Anisotropic,
                Fixed = NumberTable.Read(Fixed),
                MaxNeighbours = MaxNeighbours,
                Intervals = Interval,
            };
            Attempt(data, () => WriteResult(Compute(work => Estimate(new(formula, data), options, work))));
        }
    }

    private GeostatisticalFit Estimate(Design design, FieldOptions options, Work work) =>
        bayes is null ? GeostatisticalFitter.Fit(design, options, work) : FieldBayes.Fit(design, options, bayes, work);

    private void RefuseEstimation()
    {
        if (
            Model.Length > 0
            || Method is not null
            || Interval is not null
            || Anisotropic
            || Structures is not null
            || Fixed is not null
        )
        {
            throw Errors.Conflict(
                "A variogram fixes the covariance, so there is no -Model, -Method, -Interval, -Anisotropic, "
                    + "-Structures or -Fixed to choose. Leave out those, or the variogram."
            );
        }
    }
}
