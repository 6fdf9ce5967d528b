namespace AutoModels.Charts.Findings;

/// <summary>What a fit's formula explains, as its reader thinks of it.</summary>
internal enum OutcomeKind
{
    Presence,

    /// <summary>Presence that a visit may miss.</summary>
    Occupancy,

    /// <summary>Successes out of trials.</summary>
    Proportion,
    Count,

    /// <summary>A count over the count that was expected.</summary>
    RelativeRisk,

    /// <summary>A count over a population, an area or an effort.</summary>
    Rate,
    Measurement,

    /// <summary>Animals to a unit of area.</summary>
    Density,

    /// <summary>Points to a unit of area, over the average. Their number may say only how hard people looked.</summary>
    Suitability,
}
