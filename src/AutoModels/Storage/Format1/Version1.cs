using System.Text.Json;
using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Fitting;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Lattice;
using AutoModels.Neighbourhoods;
using AutoModels.Survey;

namespace AutoModels.Storage.Format1;

/// <summary>
/// Format version 1, as the release wrote it. The records nested here are that format, and their names, types and
/// defaults must never change. When the engine changes, only their ToLive methods do.
/// </summary>
internal static partial class Version1
{
    public static IReadOnlyList<object> Read(JsonElement content, Work work)
    {
        JsonSerializerOptions options = StoredJson.PlainOptions(work);
        SpatialData[] tables = Array.ConvertAll(content.GetProperty("tables").Deserialize<Table[]>(options)!, table =>
            table.ToLive()
        );
        return [.. content.GetProperty("items").EnumerateArray().Select(item => ReadItem(item, tables, options))];
    }

    private static object ReadItem(JsonElement item, SpatialData[] tables, JsonSerializerOptions options)
    {
        T State<T>() => item.GetProperty("state").Deserialize<T>(options)!;
        FitResult Fitted() => item.GetProperty("result").Deserialize<Result>(options)!.ToLive(tables);

        GivenDensity Recode(GivenDensity model) =>
            model with
            {
                Formula = Recoded(model.Formula, tables[model.Mask]) ?? model.Formula,
            };
        AutoModelState GivenModel()
        {
            GivenAutoModel model = State<GivenAutoModel>();
            return (
                model with
                {
                    Formula = Recoded(model.Formula, tables[model.Weights.Sites]) ?? model.Formula,
                }
            ).ToLive(tables);
        }

        string? kind = item.GetProperty("kind").GetString();
        return kind switch
        {
            "GlmFit" => new GlmFit(Fitted(), State<Regression>().ToLive()),
            "AutoLogisticFit" => new AutoLogisticFit(Fitted(), State<AutoLogistic>().ToLive(tables)),
            "AutoBinomialFit" => new AutoBinomialFit(Fitted(), State<AutoBinomial>().ToLive(tables)),
            "AutoPoissonFit" => new AutoPoissonFit(Fitted(), State<AutoPoisson>().ToLive(tables)),
            "AutoNormalFit" => new AutoNormalFit(Fitted(), State<AutoNormal>().ToLive(tables)),
            "SurveyFit" => new SurveyFit(Fitted(), State<ImputedSurvey>().ToLive(tables)),
            "GeostatisticalFit" => new GeostatisticalFit(Fitted(), State<Geostatistical>().ToLive()),
            "SpatialGlmmFit" => new SpatialGlmmFit(Fitted(), State<SpatialGlmm>().ToLive(tables)),
            "PointProcessFit" => new PointProcessFit(Fitted(), State<PointProcess>().ToLive(tables)),
            "CaptureRecaptureFit" => new CaptureRecaptureFit(Fitted(), State<CaptureRecapture>().ToLive()),
            "AutoLogisticModel" => new AutoLogisticModel(GivenModel()),
            "AutoCountModel" => new AutoCountModel(GivenModel()),
            "AutoNormalModel" => new AutoNormalModel(GivenModel()),
            "VariogramModel" => new VariogramModel(State<Variogram>().ToLive()),
            "DensityModel" => new DensityModel(Recode(State<GivenDensity>()).ToLive(tables)),
            "CaptureHistory" => new CaptureHistory(State<Captures>().ToLive()),
            "SpatialData" => tables[State<int>()],
            "NeighbourhoodWeight" => State<SiteWeights>().ToLive(tables),
            "NeighbourhoodTemplate" => new NeighbourhoodTemplate(State<Template>().ToLive()),
            _ => throw StoredKind.Unknown(kind),
        };
    }
}
