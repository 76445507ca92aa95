namespace PlsNetDesign.Search;

/// <param name="Gap">The gap to prove.</param>
/// <param name="Threads">How many cores to use.</param>
/// <param name="Seed">Seeds every random choice.</param>
/// <param name="Iterations">A budget of price steps. With one, the course of the search never depends on the clock.</param>
/// <param name="SecondsLeft">The time until the search will be cancelled.</param>
internal sealed record SearchSettings(double Gap, int Threads, int Seed, long? Iterations, Func<double> SecondsLeft);
