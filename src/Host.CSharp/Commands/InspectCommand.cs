using PlsNetDesign.Formats;
using PlsNetDesign.Modelling;
using PlsNetDesign.Reports;
using static PlsNetDesign.Formats.JsonText;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet inspect</c>.</summary>
internal static class InspectCommand
{
    public static int Run(Settings settings)
    {
        if (settings.Out is not null && settings.Lane is null)
            throw new InputException("--out is for the plot of a lane's tariff. Name the lane with --lane.");
        OutputFile.Reserve(settings.Out, settings.FilesRead);
        var problem = Problem.Of(settings.ReadInstance(settings.Inputs[0]), [], false, CancellationToken.None);
        if (settings.Lane is null)
        {
            Describe(problem, settings.Json);
            return Exit.Done;
        }

        var network = problem.Network;
        var plot = new TariffPlot(
            network.Lane(settings.Lane),
            network.Instance.Spec.Units,
            network.Shipments.Max(k => (decimal?)k.Spec.Size) ?? 1
        );
        Console.WriteLine(plot.Text());
        if (settings.Out is not null)
            OutputFile.Write(settings.Out, plot.Chart().ToString());
        return Exit.Done;
    }

    private static void Describe(Problem problem, bool asJson)
    {
        var (network, spec) = (problem.Network, problem.Network.Instance.Spec);
        var slack = network.Shipments.Select(k => Slack(network, k)).ToList();
        var paths = network.Shipments.Select(k => (double?)network.PathsOf(k).Count).ToList();
        var consolidations = Consolidations.estimate(network);
        var isCount = consolidations < 1e15 && network.Lanes.All(lane => network.Reach(lane) <= lane.MaxLoad);
        var (restrictions, doubts) = (Ten.restrictions(problem, network.TimeGrid), Doubts.About(network).ToList());
        if (asJson)
        {
            Console.Write(
                Document(
                    ("instance", Text(spec.Name)),
                    ("terminals", Number((decimal)spec.Terminals.Length)),
                    ("lanes", Number((decimal)spec.Lanes.Length)),
                    ("pathsTruncated", Boolean(network.Truncated)),
                    ("consolidations", Object(("atMost", Number(consolidations)), ("exact", Boolean(isCount)))),
                    (
                        "ten",
                        Object(
                            ("exact", Boolean(restrictions.IsEmpty)),
                            ("period", Number(Ticks.toDecimal(network.TimeGrid))),
                            ("reasons", List(restrictions.Select(Text)))
                        )
                    ),
                    ("suspicious", Lines(doubts.Select(Text))),
                    (
                        "shipments",
                        Lines(
                            network.Shipments.Select(k =>
                                Object(
                                    ("id", Text(k.Id)),
                                    ("size", Number(k.Spec.Size)),
                                    ("paths", Number(paths[k.Index])),
                                    ("slack", Number(slack[k.Index]))
                                )
                            )
                        )
                    )
                )
            );
            return;
        }

        Console.WriteLine(
            TextTable.Facts(
                [
                    ("instance", spec.Name),
                    ("terminals", Figures.Count(spec.Terminals.Length)),
                    (
                        "lanes",
                        $"{Figures.Count(spec.Lanes.Length)}, {Figures.Count(network.Lanes.Count(lane => network.LegsOn(lane).Count > 0))} on some shipment's path"
                    ),
                    ("shipments", Figures.Count(spec.Shipments.Length)),
                    ("rules", spec.Rules.Length == 0 ? null : Figures.Count(spec.Rules.Length)),
                    (
                        "horizon",
                        spec.Shipments.Length == 0
                            ? null
                            : $"{Calendar.show(spec, spec.Shipments.Min(k => k.Release))} to {Calendar.show(spec, spec.Shipments.Max(k => k.Due))}"
                    ),
                    ("size", Spread(network.Shipments.Select(k => (double?)k.Size), spec.Units.Size)),
                    ("slack", Spread(slack, spec.Units.Time)),
                    ("paths each", Spread(paths, network.Truncated ? "cut short by a size limit" : "")),
                    (
                        "consolidations",
                        (isCount ? "" : "at most ")
                            + (
                                consolidations < 1e15
                                    ? Figures.Count(consolidations)
                                    : Figures.Format(consolidations, "0.0e0")
                            )
                            + (isCount && consolidations > Limits.Consolidations ? ", too many for CONS" : "")
                    ),
                    (
                        "TEN",
                        restrictions.IsEmpty
                            ? $"exact, with a period of {Figures.Exact(Ticks.toDecimal(network.TimeGrid))}"
                            : $"a restriction. {string.Join(' ', restrictions)}"
                    ),
                    .. doubts.DefaultIfEmpty("nothing").Select(doubt => ("suspicious", (string?)doubt)),
                ]
            )
        );
    }

    /// <summary>The time that a shipment can wait on its fastest path; null if it has none.</summary>
    private static double? Slack(Network network, Shipment k) =>
        network
            .PathsOf(k)
            .Max(path => (double?)Ticks.toFloat(k.Deadline - k.Start - path.Lanes.Sum(lane => lane.Ticks)));

    private static string? Spread(IEnumerable<double?> values, string remark)
    {
        var sorted = values.OfType<double>().Order().Select(value => Figures.Format(value, "#,0.###")).ToList();
        return sorted.Count == 0
            ? null
            : $"{sorted[0]} to {sorted[^1]}, median {sorted[sorted.Count / 2]}{(remark.Length > 0 ? $" ({remark})" : "")}";
    }
}
