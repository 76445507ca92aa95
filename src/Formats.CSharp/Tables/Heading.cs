namespace PlsNetDesign.Formats;

/// <summary>What a column holds, which says what units it may be in.</summary>
internal enum Quantity
{
    Name,

    /// <summary>A count, a coordinate, or a yes or no.</summary>
    Count,
    Size,
    Duration,
    Instant,
    Distance,
    Share,

    /// <summary>Money for a dispatch.</summary>
    Charge,

    /// <summary>Money for a vehicle, or for each unit of its distance.</summary>
    VehicleCost,

    /// <summary>Money for each unit of size.</summary>
    Price,

    /// <summary>Money for each unit of time.</summary>
    TimePrice,

    /// <summary>An amount beside the size, such as a volume.</summary>
    Measure,
}

/// <summary>A column that a table may have.</summary>
/// <param name="Name">Its own heading.</param>
/// <param name="Holds">What it holds.</param>
/// <param name="Synonyms">Other headings, separated by commas. Those after a bar are less specific than those before.</param>
/// <param name="Hints">Words that make an unread column look like this one.</param>
internal sealed record Heading(string Name, Quantity Holds, string Synonyms = "", string Hints = "")
{
    public bool IsRequired { get; private init; }

    public Heading Required => this with { IsRequired = true };

    /// <summary>Each of its headings, with a rank that is lower for the more specific.</summary>
    public IEnumerable<(string Text, int Rank)> Spellings =>
        $"{Name}|{Synonyms}"
            .Split('|')
            .SelectMany(
                (tier, rank) => tier.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(text => (text, rank))
            );
}
