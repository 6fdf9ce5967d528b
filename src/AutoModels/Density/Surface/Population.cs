using AutoModels.Data;
using AutoModels.Density.Masks;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics;

namespace AutoModels.Density.Surface;

/// <summary>
/// The surfaces of all the layers, as functions of one set of working coefficients θ. It belongs to one thread at a
/// time.
/// </summary>
internal sealed class Population
{
    private readonly DensitySurface[] surfaces;

    private Population(Layers layers, OrthogonalBasis basis, DensitySurface[] surfaces)
    {
        Layers = layers;
        Basis = basis;
        this.surfaces = surfaces;
    }

    public Layers Layers { get; }

    public Strata Strata => Layers.Strata;

    public OrthogonalBasis Basis { get; }

    public int Size => Basis.Size;

    public static Population Of(Layers layers, Work work)
    {
        if (layers.Design.Names.Count == 0)
        {
            throw Errors.BadArgument(
                "InvalidFormula",
                $"The formula '{layers.Design.Formula}' has nothing to estimate. Keep its intercept."
            );
        }

        if (layers.All is [var only])
        {
            var own = new OrthogonalBasis(only.Nodes, null, work);
            return new(layers, own, [new(only, own.Columns)]);
        }

        double[] Stacked(int term)
        {
            List<double> values = [];
            Array.ForEach(layers.All, layer => values.AddRange(layer.Nodes.Columns[term]));
            return [.. values];
        }

        IReadOnlyList<string> names = layers.Design.Names;
        return On(layers, new(names, [.. names.Select((_, term) => Stacked(term))], null, work));
    }

    public DensitySurface SurfaceOf(int session, int animalClass) => surfaces[Layers.IndexOf(session, animalClass)];

    public Habitat HabitatOf(int session) => Layers.HabitatOf(session);

    public Population Copy() => new(Layers, Basis, Array.ConvertAll(surfaces, surface => surface.Copy()));

    /// <inheritdoc cref="DensitySurface.Without"/>
    public Population Without(Func<int, bool> isLeftOut) =>
        new(Layers, Basis, Array.ConvertAll(surfaces, surface => surface.Without(isLeftOut)));

    /// <summary>The same population over another region.</summary>
    public Population Over(SpatialData region, Work work) => On(Layers.Over(region, work), Basis);

    /// <summary>
    /// The θ that adds 1 to the log density everywhere, or comes nearest to that in a model with no intercept.
    /// </summary>
    public double[] Level() => Array.ConvertAll(Basis.Columns, column => Sample.Mean(column));

    public void MoveTo(ReadOnlySpan<double> theta)
    {
        foreach (DensitySurface surface in surfaces)
        {
            surface.MoveTo(theta);
        }
    }

    /// <summary>E(N) in a session.</summary>
    public double Expected(int session)
    {
        double sum = 0;
        for (int animalClass = 0; animalClass < Strata.ClassCount; animalClass++)
        {
            sum += SurfaceOf(session, animalClass).Expected;
        }

        return sum;
    }

    /// <summary>E(N) in the session that has most.</summary>
    public double MostExpected()
    {
        double most = 0;
        for (int session = 0; session < Layers.SessionCount; session++)
        {
            most = Math.Max(most, Expected(session));
        }

        return most;
    }

    /// <summary>Adds a multiple of the gradient of a session's E(N) to the first entries of a vector.</summary>
    public void AddExpectedGradient(int session, double factor, Span<double> gradient)
    {
        for (int animalClass = 0; animalClass < Strata.ClassCount; animalClass++)
        {
            Vectors.AddScaled(gradient[..Size], factor, SurfaceOf(session, animalClass).ExpectedGradient);
        }
    }

    private static Population On(Layers layers, OrthogonalBasis basis) =>
        new(
            layers,
            basis,
            Array.ConvertAll(layers.All, layer => new DensitySurface(layer, basis.Express(layer.Nodes.Columns)))
        );
}
