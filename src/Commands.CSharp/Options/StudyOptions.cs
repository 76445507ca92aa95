namespace PlsNetDesign.Commands;

/// <summary>Where a study's results go, which share of it to run, and the results to summarise instead of solving.</summary>
internal sealed record StudyOptions(string? Out, string? Shard, string[] Merge, bool Quiet);
