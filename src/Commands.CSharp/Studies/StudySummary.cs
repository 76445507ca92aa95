using PlsNetDesign.Reports;

namespace PlsNetDesign.Studies;

/// <summary>A study's results in the shape of the paper's tables, with speed ratios and a performance profile.</summary>
internal sealed class StudySummary(IReadOnlyList<(Job Job, Run Run)> results)
{
    private readonly List<IGrouping<string, (Job Job, Run Run)>> configurations =
    [
        .. results.GroupBy(result => result.Job.Configuration),
    ];

    public string Table()
    {
        List<string[]> rows =
        [
            ["configuration", "class", "solved", "mean time", "gap unsolved", "no gap", "mean gap", "geometric time"],
        ];
        foreach (var configuration in configurations)
        {
            var classes = configuration.GroupBy(result => result.Job.Class, result => result.Run).ToList();
            rows.AddRange(classes.Select(runs => Row(configuration.Key, runs.Key, [.. runs])));
            if (classes.Count > 1)
                rows.Add(Row(configuration.Key, "all", [.. configuration.Select(result => result.Run)]));
        }

        return string.Join('\n', [TextTable.Align(rows, 2), .. configurations.Skip(1).Select(Ratio)]);
    }

    /// <summary>For each configuration, the share of instances that it solved within a factor of the quickest.</summary>
    public string Profile()
    {
        var quickest = results
            .Where(r => r.Run.IsSolved)
            .GroupBy(r => r.Job.Instance)
            .ToDictionary(runs => runs.Key, runs => runs.Min(r => Seconds(r.Run)));
        double[] Factors(IEnumerable<(Job Job, Run Run)> runs) =>
            [
                .. runs.Where(r => r.Run.IsSolved)
                    .Select(r => Math.Log2(Seconds(r.Run) / quickest[r.Job.Instance]))
                    .Order(),
            ];
        var instances = results.DistinctBy(result => result.Job.Instance).Count();
        var widest = Math.Floor(Factors(results).LastOrDefault()) + 1;
        var chart = new Chart("Time as a multiple of the quickest", "Instances solved, %", (0, widest), (0, 100))
        {
            XLabel = x => Figures.Format(Math.Pow(2, x), "0.#"),
        };
        foreach (var configuration in configurations)
            chart.Steps(
                configuration.Key,
                [(0, 0), .. Factors(configuration).Select((factor, i) => (factor, 100.0 * (i + 1) / instances))]
            );
        return chart.ToString();
    }

    private static double Seconds(Run run) => Math.Max(0.001, run.Number("seconds") ?? 0);

    private static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    private static string[] Row(string configuration, string group, List<Run> runs) =>
        [
            configuration,
            group,
            $"{runs.Count(run => run.IsSolved)}/{runs.Count}",
            Figures.Seconds(runs.Where(run => run.IsSolved).Average(run => run.Number("seconds"))),
            Figures.Percent(runs.Where(run => !run.IsSolved).Average(run => run.Number("gap"))),
            Figures.Count(runs.Count(run => !run.IsSolved && run.Number("gap") is null)),
            Figures.Percent(runs.Average(run => run.Number("gap"))),
            Figures.Seconds(GeometricMean(runs.Select(Seconds))),
        ];

    private string Ratio(IGrouping<string, (Job Job, Run Run)> other)
    {
        static bool Ran(Run run) => run["status"] is not ("refused" or "crashed");
        var pairs = configurations[0]
            .Join(other, r => r.Job.Instance, r => r.Job.Instance, (a, b) => (First: a.Run, Other: b.Run))
            .Where(p => Ran(p.First) && Ran(p.Other))
            .ToList();
        return pairs.Count == 0
            ? $"{other.Key} and {configurations[0].Key} ran on no instance in common."
            : $"{other.Key} takes {Figures.Format(GeometricMean(pairs.Select(p => Seconds(p.Other) / Seconds(p.First))), "0.0#")} times as long as {configurations[0].Key} "
                + $"(geometric mean over {pairs.Count} instances; an unsolved run counts as the time that it was given).";
    }
}
