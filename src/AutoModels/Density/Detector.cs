namespace AutoModels.Density;

/// <summary>What a trap records.</summary>
public enum Detector
{
    /// <summary>Any number of detections of an animal on an occasion, as by a camera.</summary>
    Count,

    /// <summary>Whether an animal came on an occasion, as by a hair snag.</summary>
    Proximity,

    /// <summary>
    /// A live trap that holds any number of animals, so that each is caught at most once an occasion.
    /// </summary>
    Multi,
}
