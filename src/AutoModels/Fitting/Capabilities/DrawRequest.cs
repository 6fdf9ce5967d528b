namespace AutoModels.Fitting.Capabilities;

/// <summary>Asks for draws Skip to Skip + Count − 1. Draw k depends on the seed and k alone.</summary>
internal sealed record DrawRequest(long Seed, int Count, int Skip = 0)
{
    /// <summary>Null leaves the choice to the model. A model with no such choice refuses any other value.</summary>
    public Sampler? Sampler { get; init; }

    public int? Sweeps { get; init; }

    /// <summary>The numbers of the draws.</summary>
    public IEnumerable<int> Numbers => Enumerable.Range(Skip, Count);

    /// <summary>For a model that is always drawn exactly.</summary>
    public void RefuseSampler(string model)
    {
        if (Sampler == Capabilities.Sampler.Gibbs || Sweeps is not null)
        {
            throw Errors.NotForThisModel($"{model} is always drawn exactly. Leave out -Sampler and -Sweeps.");
        }
    }
}
