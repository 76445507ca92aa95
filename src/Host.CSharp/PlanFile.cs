using PlsNetDesign.Formats;
using PlsNetDesign.Reports;

namespace PlsNetDesign;

/// <summary>Reads and writes plans.</summary>
public static class PlanFile
{
    /// <summary>Reads a plan for an instance from JSON, CSV or a workbook, without checking it.</summary>
    /// <exception cref="InputException">With all the problems of the file.</exception>
    public static Plan Read(string path, Instance instance, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(instance);
        return PlanFormats.Read(path, instance, options ?? new ReadOptions()).Plan;
    }

    /// <summary>Writes a result's plan as a workbook (.xlsx), as CSV with its other tables beside it (.csv), or else as JSON.</summary>
    /// <exception cref="InputException">The result has no plan, or the file cannot be written.</exception>
    public static void Write(SolveResult result, string path) => PlanFormats.Write(result, PlanOf(result, path), path);

    /// <summary>Writes a result's plan as an HTML report: one file that works offline.</summary>
    /// <exception cref="InputException">The result has no plan, or the file cannot be written.</exception>
    public static void WriteReport(SolveResult result, string path)
    {
        var plan = PlanOf(result, path);
        OutputFile.Write(path, new ReportPage(plan, Summary.InWords(result, plan), result.History).ToString());
    }

    private static CheckedPlan PlanOf(SolveResult result, string path)
    {
        ArgumentNullException.ThrowIfNull(result);
        return result.Plan ?? throw new InputException($"{path}: The result has no plan to write.");
    }
}
