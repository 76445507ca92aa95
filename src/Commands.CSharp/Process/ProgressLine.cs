namespace PlsNetDesign.Commands;

/// <summary>Shows a solve's progress: on a terminal as one line that is redrawn, otherwise as a line for each change.</summary>
internal sealed class ProgressLine(TextWriter writer, bool isTerminal)
{
    /// <summary>A log gets lines less often as the solve grows long.</summary>
    private const double LogSpacing = 1.2;

    private string shown = "";
    private double nextLine;

    public void Show(SolveResult result)
    {
        var seconds = result.Elapsed.TotalSeconds;
        var figures =
            $"cost {Figures.Money(result.Cost)}  bound {Figures.Money(result.Bound)}  gap {Figures.Percent(result.Gap)}";
        var line = $"{Figures.Format(seconds, "0.0"), 6} s  {figures}";
        if (isTerminal)
        {
            writer.Write("\r" + line.PadRight(shown.Length));
            shown = line;
        }
        else if (figures != shown && seconds >= nextLine)
        {
            writer.WriteLine(line);
            shown = figures;
            nextLine = seconds * LogSpacing;
        }
    }

    public void Clear()
    {
        if (isTerminal && shown.Length > 0)
            writer.Write($"\r{new string(' ', shown.Length)}\r");
    }
}
