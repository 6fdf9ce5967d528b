namespace AutoModels.Fitting.Capabilities;

/// <summary>A fit whose coefficients are log odds of presence, so that a report can give them as odds ratios.</summary>
internal interface IModelsPresence;
