using AutoModels.Data;

namespace AutoModels.Fitting.Capabilities;

/// <param name="NewData">Sites to draw at, in place of the model's own.</param>
/// <param name="Conditional">Whether draws must agree with what was observed.</param>
internal sealed record SimulationRequest(DrawRequest Draws, SpatialData? NewData = null, bool Conditional = false);

/// <summary>A model or fit that data can be drawn from.</summary>
internal interface ISimulator
{
    /// <summary>
    /// One data set a draw, made as they are asked for. An option with no meaning is refused, never ignored.
    /// </summary>
    IEnumerable<object> Simulate(SimulationRequest request, Work work);
}
