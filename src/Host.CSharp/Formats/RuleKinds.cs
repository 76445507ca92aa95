namespace PlsNetDesign.Formats;

/// <summary>The built-in rules as files name them.</summary>
internal static class RuleKinds
{
    public const string TerminalCapacity = "terminalCapacity";
    public const string LaneCapacity = "laneCapacity";
    public const string MaxDispatches = "maxDispatches";
    public const string KeepApart = "keepApart";
    public const string InTree = "inTree";

    public static readonly string[] All = [TerminalCapacity, LaneCapacity, MaxDispatches, KeepApart, InTree];

    public static string Unknown(string kind) =>
        $"There is no rule kind {Findings.Quote(kind)}.{Spelling.suggest(kind, All)}";
}
