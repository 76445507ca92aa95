namespace PlsNetDesign;

/// <summary>Time limits within a solve.</summary>
internal static class Cancellations
{
    /// <summary>A timer takes no delay of 50 days or more.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromDays(40);

    /// <summary>A source that is cancelled with the token, or after a time.</summary>
    public static CancellationTokenSource OrAfter(this CancellationToken token, TimeSpan limit)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(token);
        source.CancelAfter(limit < Longest ? limit : Longest);
        return source;
    }
}
