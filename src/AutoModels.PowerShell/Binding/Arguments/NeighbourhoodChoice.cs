using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Binding.Arguments;

/// <summary>
/// Lets neighbourhoods come down the pipeline in place of -Neighbourhood, when -Data gives the table.
/// </summary>
internal sealed class NeighbourhoodChoice
{
    private Neighbourhood? piped;

    public Neighbourhood? Piped => piped;

    /// <summary>The piped neighbourhood, else the given one, else the first order.</summary>
    public Neighbourhood Or(Neighbourhood? given) => piped ?? given ?? NeighbourhoodTemplate.FirstOrder();

    /// <summary>If the item is a neighbourhood, runs the action with it chosen.</summary>
    public bool TryUse(object item, Neighbourhood? given, Action action)
    {
        piped = item as Neighbourhood;
        if (piped is null)
        {
            return false;
        }

        try
        {
            if (given is not null)
            {
                throw PipelineItem.GivenTwice("A neighbourhood", "Neighbourhood");
            }

            action();
            return true;
        }
        finally
        {
            piped = null;
        }
    }
}
