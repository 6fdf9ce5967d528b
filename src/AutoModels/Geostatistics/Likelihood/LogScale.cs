using AutoModels.Formulas;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>A response that is a logarithm: the original quantity is exp(Rate × response) − Shift.</summary>
internal sealed record LogScale(double Rate, double Shift, Expression Original)
{
    /// <summary>Null unless the formula's response is a logarithm.</summary>
    public static LogScale? Of(Formula formula) =>
        formula.Response switch
        {
            Call { Function: "log" } call => Shifted(1, 0, call.Argument),
            Call { Function: "log10" } call => Shifted(Math.Log(10), 0, call.Argument),
            Call { Function: "log2" } call => Shifted(Math.Log(2), 0, call.Argument),
            Call { Function: "log1p" } call => Shifted(1, 1, call.Argument),
            _ => null,
        };

    public double Back(double value) => Math.Exp(Rate * value) - Shift;

    public double Forward(double value) => Math.Log(Math.Max(0, value + Shift)) / Rate;

    // log(zinc + 1) stands for zinc, as log1p(zinc) does.
    private static LogScale Shifted(double rate, double shift, Expression argument) =>
        argument switch
        {
            Operation { Operator: "+", Right: Constant constant } sum => new(rate, shift + constant.Value, sum.Left),
            Operation { Operator: "+", Left: Constant constant } sum => new(rate, shift + constant.Value, sum.Right),
            _ => new(rate, shift, argument),
        };
}
