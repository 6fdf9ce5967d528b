using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Capture.Simulation;

namespace AutoModels.Storage.Format1;

// Point patterns and capture studies.
internal static partial class Version1
{
    private sealed record PointProcess(int Points, int? Ceiling)
    {
        public PointProcessState ToLive(SpatialData[] tables) => new(tables[Points], Ceiling);
    }

    private sealed record CaptureRecapture(Captures History, DetectionFunction Detection, string? SigmaBy, int? Ceiling)
    {
        public CaptureRecaptureState ToLive() =>
            new(
                History.ToLive(),
                new(Detection, DetectionTerms.Constant, DetectionTerms.ByTrait(Trait())),
                Trait(),
                Ceiling,
                null
            );

        private string? Trait() =>
            Array.Find(History.TraitNames, name => name.Equals(SigmaBy, StringComparison.OrdinalIgnoreCase));
    }

    private sealed record Captures(
        string Source,
        Detector Detector,
        string[] TraitNames,
        Session[] Sessions,
        string[]? Warnings = null,
        long? Seed = null,
        int[]? TrueN = null
    )
    {
        public CaptureHistoryState ToLive() =>
            new(Source, Detector, TraitNames, Array.ConvertAll(Sessions, session => session.ToLive()))
            {
                Warnings = Warnings ?? [],
                Seed = Seed,
                TrueN = TrueN,
            };
    }

    private sealed record Session(string Name, Traps Traps, Individual[] Animals)
    {
        public CaptureSession ToLive() =>
            new(Name, Traps.ToLive(), Array.ConvertAll(Animals, animal => animal.ToLive()));
    }

    private sealed record Traps(string[] Names, double[] X, double[] Y, double[][] Effort)
    {
        public TrapLayout ToLive() => new(Names, X, Y, Effort);
    }

    private sealed record Individual(string Name, string?[] Traits, Capture[] Encounters)
    {
        public Animal ToLive() =>
            new(
                Name,
                Traits,
                Array.ConvertAll(Encounters, capture => new Encounter(capture.Trap, capture.Occasion, capture.Count))
            );
    }

    private sealed record Capture(int Trap, int Occasion, int Count);

    private sealed record GivenDensity(
        string Formula,
        int Mask,
        double[] Coefficients,
        int? Ceiling,
        Trapping? Trapping
    )
    {
        public DensityModelState ToLive(SpatialData[] tables) =>
            new(Formula, tables[Mask], Coefficients, Ceiling, Trapping?.ToLive());
    }

    private sealed record Trapping(
        Detector Detector,
        Session[] Sessions,
        GivenDetection Detection,
        string? Trait,
        string[] Classes,
        double UnknownShare
    )
    {
        public TrappingPlan ToLive() =>
            new(
                Detector,
                Array.ConvertAll(Sessions, session => session.ToLive()),
                new(Detection.Function, DetectionTerms.Constant, DetectionTerms.ByTrait(Trait)),
                Detection.ToLive(Classes),
                Trait,
                Classes,
                UnknownShare
            );
    }

    private sealed record GivenDetection(DetectionFunction Function, double Base, double[] Sigmas, double[] Proportions)
    {
        public Dictionary<string, double> ToLive(string[] classes)
        {
            Dictionary<string, double> values = new() { [DetectionScale.BaseName(Function)] = Base };
            if (classes.Length == 0)
            {
                values[DetectionScale.SigmaName] = Sigmas[0];
            }

            for (int index = 0; index < classes.Length; index++)
            {
                values[$"{DetectionScale.SigmaName}:{classes[index]}"] = Sigmas[index];
                values[DetectionScale.ShareName(classes[index])] = Proportions[index];
            }

            return values;
        }
    }
}
