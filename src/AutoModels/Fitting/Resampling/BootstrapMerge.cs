using AutoModels.Data.Tables;
using AutoModels.Fitting.Baselines;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Fitting.Resampling;

/// <summary>Joins the parts of one bootstrap that were run apart.</summary>
internal static class BootstrapMerge
{
    public static SpatialFit Of(IReadOnlyList<SpatialFit> parts, int? expectedCount, Work work)
    {
        if (parts.Count == 0 || parts.Any(part => part.Result.Bootstrap is null))
        {
            throw Errors.BadArgument(
                "NotBootstrapped",
                "Every part must be a fit that came from Invoke-ModelBootstrap, and there must be at least one."
            );
        }

        SpatialFit[] ordered = [.. parts.OrderBy(part => Request(part).Skip)];
        string data = DataHash.Of(ordered[0].Inputs);
        if (
            ordered.Skip(1).Select(part => Mismatch(ordered[0], data, part)).FirstOrDefault(what => what is not null) is
            { } mismatch
        )
        {
            throw Errors.BadData(
                "DifferentFits",
                $"The parts differ in their {mismatch}, so they are not parts of one bootstrap. "
                    + "Give Invoke-ModelBootstrap the same fit and -Seed for each."
            );
        }

        DrawRequest whole = Request(ordered[0]) with { Count = CountReplicates(ordered, expectedCount) };
        double[]?[] replicates = [.. ordered.SelectMany(part => part.Result.Bootstrap!.Replicates)];
        return Bootstrap.Summarise(ordered[0], whole, replicates, work);
    }

    // An error unless the parts hold every replicate from 0, each once.
    private static int CountReplicates(SpatialFit[] ordered, int? expectedCount)
    {
        int next = 0;
        foreach (DrawRequest request in ordered.Select(Request))
        {
            if (request.Skip < next)
            {
                throw Errors.BadData(
                    "OverlappingParts",
                    $"Replicates {request.Skip} to {Math.Min(next, request.Skip + request.Count) - 1} "
                        + "are in two parts. Leave one of them out."
                );
            }

            if (request.Skip > next)
            {
                throw Gap(next, request.Skip);
            }

            next += request.Count;
        }

        if (next > expectedCount)
        {
            throw Errors.BadData(
                "OverlappingParts",
                $"The parts hold {next} replicates, but -Count expects {expectedCount}. "
                    + "Leave out the parts of another run."
            );
        }

        return next < expectedCount ? throw Gap(next, expectedCount.Value) : next;
    }

    private static DrawRequest Request(SpatialFit part) => part.Result.Bootstrap!.Request;

    private static AutoModelsException Gap(int from, int to) =>
        Errors.BadData(
            "MissingPart",
            $"Replicates {from} to {to - 1} are in no part. "
                + $"Run Invoke-ModelBootstrap -Skip {from} -Count {to - from} with the same seed."
        );

    // Estimates made on different processors agree only to rounding.
    private static string? Mismatch(SpatialFit first, string firstData, SpatialFit other)
    {
        Coefficient[] ours = first.Rows,
            theirs = other.Rows;
        bool Near(Coefficient a, Coefficient b) =>
            a.Term == b.Term
            && (
                a.Estimate.Equals(b.Estimate)
                || Math.Abs(a.Estimate - b.Estimate) <= 1e-6 * Math.Max(Math.Abs(a.Estimate), a.StandardError ?? 0)
            );
        return FitRecord.KeyOf(first) != FitRecord.KeyOf(other) ? "model, formula, method or neighbourhood"
            : !first.Inputs.SequenceEqual(other.Inputs) && firstData != DataHash.Of(other.Inputs) ? "data"
            : ours.Length != theirs.Length || !ours.Zip(theirs, Near).All(near => near) ? "estimates"
            : Request(first) with { Skip = 0, Count = 0 } != Request(other) with { Skip = 0, Count = 0 }
                ? "seed or sampler"
            : null;
    }
}
