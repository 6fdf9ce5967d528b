using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Binding;

/// <summary>A cmdlet that applies each of its formulas to each table.</summary>
public abstract class FormulaCmdlet : DataCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Formula { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Response { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Covariate { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Label { get; set; }

    [Parameter]
    [ValidateRange(1, ParameterLimits.Threads)]
    [Number]
    public int? ThrottleLimit { get; set; }

    private protected override int? Threads => ThrottleLimit;

    /// <summary>The formula to use when none is given, or null if one is required.</summary>
    private protected virtual string? DefaultFormula => null;

    protected override void BeginProcessing()
    {
        RefuseConflict(
            Formula.Length > 0 && (Response is not null || Covariate.Length > 0)
                ? "Give either -Formula, or -Response with -Covariate, but not both."
                : null
        );
        base.BeginProcessing();
    }

    private protected sealed override void Process(SpatialData data)
    {
        data = data.WithLabel(Label);
        string[] texts =
            Formula.Length > 0 ? Formula
            : Response is not null || Covariate.Length > 0 ? [Formulas.Formula.OfColumns(Response, Covariate).Text]
            :
            [
                DefaultFormula
                    ?? throw Errors.BadArgument(
                        "NoFormula",
                        $"{MyInvocation.MyCommand.Name} needs a formula such as 'obs ~ alt + pine', "
                            + "or -Response and -Covariate."
                    ),
            ];
        foreach (string text in texts)
        {
            Attempt(data, () => Apply(text, data));
        }
    }

    /// <summary>The request for -Method Bayes. Any other method gets null, and refuses its parameters.</summary>
    private protected BayesRequest? BayesIfChosen(IBayesParameters given, Enum method)
    {
        bool isChosen = $"{method}" == "Bayes";
        RefuseUnused(method, isChosen ? [] : [.. IBayesParameters.Names, nameof(given.Seed)]);
        return isChosen ? Require(() => IBayesParameters.Read(given)) : null;
    }

    private void Apply(string text, SpatialData data)
    {
        Formula formula = data.FindColumn(text) is { } column
            ? Formulas.Formula.OfColumns(column.Name, [])
            : Formulas.Formula.Parse(text);

        // A trend must not jump by 360 between neighbouring sites.
        Process(formula, formula.UsesCoordinates(data) ? data.WithUnbrokenLongitudes() : data);
    }

    private protected abstract void Process(Formula formula, SpatialData data);
}
