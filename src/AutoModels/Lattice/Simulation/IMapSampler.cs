using AutoModels.Data.Columns;

namespace AutoModels.Lattice.Simulation;

/// <summary>Makes the numbered draws of one request to an auto-model. It belongs to one thread at a time.</summary>
internal interface IMapSampler
{
    /// <summary>Fills in every site's response. The map depends on the request's seed and this number alone.</summary>
    void Draw(long number, double[] map);

    /// <summary>The same map as a column of a table.</summary>
    Column DrawColumn(long number, string name, int siteCount)
    {
        double[] map = new double[siteCount];
        Draw(number, map);
        return Column.OfNumbers(name, map);
    }

    /// <summary>Each site's mean given all the others, in the map that was last drawn.</summary>
    void ConditionalMeans(double[] map, double[] means);
}
