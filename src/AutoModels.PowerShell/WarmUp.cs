using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Data.Reading;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Priors;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic;
using AutoModels.Lattice.Problems;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Data;
using AutoModels.Survey;
using AutoModels.Survey.Imputation;

namespace AutoModels.PowerShell;

/// <summary>
/// Has the commonest code compiled on a spare core while PowerShell is still importing the module. Vector kernels are
/// compiled for the processor on first use, which is half the time of a short job. The loader calls this once, and it
/// keeps no result.
/// </summary>
internal static class WarmUp
{
    private const int Side = 32;
    private const long Seed = 1;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            // A failure here is left for the user's own command to meet and report.
            _ = Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning);
        }
    }

    /// <summary>Reads a file, and then draws, fits and fills in a small map.</summary>
    private static void Run()
    {
        var work = new Work(threads: 1);
        TableReader.Read(ImportSpatialData.ExampleFile("meuse"), new(), work);

        var lattice = new LatticeOptions { Neighbourhood = NeighbourhoodTemplate.FirstOrder() };
        var formula = Formula.Parse("obs ~ x");
        SpatialData map = Draw(formula, lattice.Neighbourhood, work);
        AutoLogisticOptions plain = new(
            AutoLogisticMethod.PseudoLikelihood,
            Parameterisation.Traditional,
            new(PriorChoices.None)
        );
        AutoLogisticFitter.Fit(new(formula, map), lattice, plain, work);

        double[] surveyed = [.. map.Numbers("obs")];
        surveyed.AsSpan(0, surveyed.Length / 2).Fill(double.NaN);
        SpatialData survey = map.WithColumns(AutoModels.Data.Columns.Column.OfNumbers("obs", surveyed));
        SurveySettings briefly = new(SurveyMethod.Gibbs, Iterations: 10, BurnIn: 0, Chains: 1, Firth: false);
        SurveyFitter.Fit(new(formula, survey), lattice, briefly, Seed, [], work);
    }

    private static SpatialData Draw(Formula formula, Neighbourhood neighbourhood, Work work)
    {
        Dictionary<string, double> coefficients = new()
        {
            [Design.Intercept] = -1,
            ["x"] = 0.01,
            ["Autocovariate"] = 0.4,
        };
        var recipe = new AutoModelRecipe(AutoModels.Fitting.Family.Logistic, Parameterisation.Centred, coefficients);
        ISimulator model = recipe.Make(formula, BlankGrid.Rectangle(Side, Side, 1), neighbourhood, work);
        return (SpatialData)model.Simulate(new(new(Seed, 1)), work).First();
    }
}
