using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Tables;
using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Simulation;
using AutoModels.Fitting.Capabilities;
using AutoModels.Numerics;

namespace AutoModels.Density.Surface;

/// <summary>Draws each session's population, and then captures if the model has traps. Any thread may use it.</summary>
internal sealed class DensitySimulation
{
    public const string Subject = "A density model";
    private const double MostExpected = 1e7;
    private readonly int? ceiling;
    private readonly SpatialData mask;
    private readonly CentreSampler[] samplers;

    public DensitySimulation(DensityModelState model, Layers layers)
    {
        ceiling = model.Ceiling;
        mask = layers.Mask;
        Trapping = model.Trapping is null ? null : new(model.Trapping, layers.Strata);
        samplers = new CentreSampler[layers.SessionCount];
        foreach (IGrouping<int, int> alike in layers.Sessions.GroupBy(session => layers.IndexOf(session, 0)))
        {
            var sampler = new CentreSampler(layers.OfSession(alike.First()), model.Coefficients);
            RequireDrawable(sampler.Expected);
            Array.ForEach([.. alike], session => samplers[session] = sampler);
        }
    }

    public Trapping? Trapping { get; }

    /// <summary>Each session's E(N).</summary>
    public double[] Expected => Array.ConvertAll(samplers, sampler => sampler.Expected);

    /// <summary>What the draws are labelled with, if anything.</summary>
    private string? Label { get; init; }

    public static IEnumerable<object> Run(
        DensityModelState model,
        Layers layers,
        string? label,
        SimulationRequest request,
        Work work
    )
    {
        request.Draws.RefuseSampler(Subject);
        if (request.Conditional)
        {
            throw Errors.NotForThisModel(
                $"{Subject} draws whole new populations. Leave out -Conditional. For where the real animals were, "
                    + "use Get-ModelPrediction."
            );
        }

        SpatialData? region = request.NewData?.LocatedLike(model.Mask, work);
        var simulation = new DensitySimulation(model, region is null ? layers : layers.Over(region, work))
        {
            Label = label,
        };
        return request.Draws.Numbers.Select(draw => simulation.Draw(request.Draws.Seed, draw, work));
    }

    /// <summary>A table of points, or a capture history.</summary>
    public object Draw(long seed, int draw, Work work)
    {
        var random = new RandomSource(seed, draw);
        string source = $"draw {draw}";
        if (Trapping is null)
        {
            Centres points = samplers[0].Draw(ceiling, random, work);
            Column[] columns = [Column.OfNumbers(mask.XColumn!, points.X), Column.OfNumbers(mask.YColumn!, points.Y)];
            var roles = new ColumnRoles(mask.XColumn, mask.YColumn, IsGeographic: mask.IsGeographic);
            SpatialData table = new SpatialData(source, columns, roles).PlacedLike(mask).AsDraw(source, seed);
            return table.WithLabel(Label);
        }

        int[] sizes = new int[samplers.Length];
        var sessions = new CaptureSession[samplers.Length];
        for (int session = 0; session < sessions.Length; session++)
        {
            Centres centres = samplers[session].Draw(ceiling, random, work);
            sizes[session] = centres.X.Length;
            sessions[session] = Trapping.Run(session, centres, random, work);
        }

        return new CaptureHistory(
            new(source, Trapping.Plan.Detector, Trapping.Plan.TraitNames(), sessions)
            {
                Label = Label,
                Seed = seed,
                TrueN = sizes,
                Crs = mask.Metadata.Crs,
                Unit = mask.Metadata.Unit,
            }
        );
    }

    private void RequireDrawable(double expected)
    {
        string found = $"The model expects {Phrase.Number(expected)} in the mask";
        if (!(expected <= MostExpected))
        {
            throw Errors.OverLimit(
                "TooManyPoints",
                $"{found}, over the limit of {Phrase.Whole((long)MostExpected)}. "
                    + $"The coefficients give the log of the number per {Masks.Habitat.AreaUnit(mask)}: "
                    + "lower the Intercept."
            );
        }

        if (expected > ceiling)
        {
            throw Errors.BadArgument(
                "CeilingTooLow",
                $"{found}, which is above the ceiling of {ceiling}. Raise -Ceiling, or lower the Intercept."
            );
        }
    }
}
