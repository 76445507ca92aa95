using System.Diagnostics;

namespace PlsNetDesign.Commands;

/// <summary>The time since the program began, since a time limit covers parsing and reading too.</summary>
internal static class Uptime
{
    public static Stopwatch Clock { get; } = new();
}
