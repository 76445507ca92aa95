using System.Text.Json.Nodes;
using PlsNetDesign.Formats;
using PlsNetDesign.Modelling;
using PlsNetDesign.Reports;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet inspect</c>.</summary>
internal sealed record InspectCommand(string? Lane, string? Out, bool Json, Inputs Inputs) : ICommand
{
    public int Run()
    {
        if (Out is not null && Lane is null)
            throw new InputException("--out is for the plot of a lane's tariff. Name the lane with --lane.");
        OutputFile.Reserve(Out, Inputs.All);
        var problem = Problem.Of(Inputs.ReadInstance(), [], false, CancellationToken.None);
        if (Lane is null)
        {
            Describe(problem.Listed, Json);
            return Exit.Done;
        }

        var network = problem.Network;
        var plot = new TariffPlot(
            network.Lane(Lane),
            network.Instance.Spec.Units,
            network.Shipments.Max(k => (decimal?)k.Spec.Size) ?? 1
        );
        Console.WriteLine(plot.Text());
        if (Out is not null)
            OutputFile.Write(Out, plot.Chart().ToString());
        return Exit.Done;
    }

    private static void Describe(Problem problem, bool asJson)
    {
        var (network, spec) = (problem.Network, problem.Network.Instance.Spec);
        var slack = network.Shipments.Select(k => Slack(network, k)).ToList();
        var paths = network
            .Shipments.Select(k => (double?)network.PathsOf(k).Count(path => path.Lanes.Count > 0))
            .ToList();
        var consolidations = Consolidations.estimate(network);
        var isCount = consolidations < 1e15 && network.Lanes.All(lane => network.Reach(lane) <= lane.MaxLoad);
        var (restrictions, warnings) = (
            Ten.restrictions(network, problem.Sensitivity, network.TimeGrid),
            DataWarnings.about(network)
        );
        if (asJson)
        {
            JsonObject Write(Shipment k) =>
                new()
                {
                    ["id"] = k.Id,
                    ["size"] = k.Spec.Size,
                    ["paths"] = paths[k.Index],
                    ["slack"] = slack[k.Index].OrNull(),
                };
            var facts = new JsonObject
            {
                ["instance"] = spec.Name,
                ["terminals"] = spec.Terminals.Length,
                ["lanes"] = spec.Lanes.Length,
                ["conditions"] = ConditionNames.Of(spec.Conditions).ToJson(),
                ["pathsTruncated"] = network.Truncated,
                ["consolidations"] = new JsonObject { ["atMost"] = consolidations, ["exact"] = isCount },
                ["ten"] = new JsonObject
                {
                    ["exact"] = restrictions.IsEmpty,
                    ["period"] = network.Clock.Span(network.TimeGrid),
                    ["reasons"] = restrictions.ToJson(),
                },
                ["suspicious"] = warnings.ToJson(),
                ["shipments"] = network.Shipments.ToJson(Write),
            };
            Console.Write(JsonLayout.Write(facts));
            return;
        }

        var used = network.Lanes.Count(lane => network.LegsOn(lane).Count > 0);
        var (first, last) = (spec.Shipments.Min(k => (decimal?)k.Release), spec.Shipments.Max(k => (decimal?)k.Due));
        var count = consolidations < 1e15 ? Figures.Count(consolidations) : Figures.Format(consolidations, "0.0e0");
        var remark = isCount && consolidations > Limits.Consolidations ? ", too many for CONS" : "";
        var exact = $"exact, with a period of {Figures.Exact(network.Clock.Span(network.TimeGrid))}";
        (string, string?)[] lines =
        [
            ("instance", spec.Name),
            ("terminals", Figures.Count(spec.Terminals.Length)),
            ("lanes", $"{Figures.Count(spec.Lanes.Length)}, {Figures.Count(used)} on some shipment's path"),
            ("shipments", Figures.Count(spec.Shipments.Length)),
            ("conditions", string.Join(", ", ConditionNames.Of(spec.Conditions)).IfAny()),
            ("rules", spec.Rules.Length == 0 ? null : Figures.Count(spec.Rules.Length)),
            (
                "horizon",
                first is { } start ? $"{Calendar.show(spec, start)} to {Calendar.show(spec, last!.Value)}" : null
            ),
            ("size", Spread(network.Shipments.Select(k => (double?)k.Size), spec.Units.Size)),
            ("slack", Spread(slack, spec.Units.Time)),
            (
                "paths each",
                Spread(paths, network.Truncated ? "listed up to a size limit, which binds CONS and TEN" : "")
            ),
            ("consolidations", (isCount ? "" : "at most ") + count + remark),
            ("TEN", restrictions.IsEmpty ? exact : $"a restriction. {string.Join(' ', restrictions)}"),
            .. warnings.DefaultIfEmpty("nothing").Select(warning => ("suspicious", (string?)warning)),
        ];
        Console.WriteLine(TextTable.Facts(lines));
    }

    /// <summary>How long before its due time a shipment can be delivered; null if it has none.</summary>
    private static double? Slack(Network network, Shipment k) =>
        network
            .PathsOf(k)
            .Where(path => path.Lanes.Count > 0)
            .Max(path => (double?)network.Clock.Span(k.OnTime - k.Delivery(path.Steps)));

    private static string? Spread(IEnumerable<double?> values, string remark)
    {
        var sorted = values.OfType<double>().Order().Select(value => Figures.Format(value, "#,0.###")).ToList();
        return sorted.Count == 0
            ? null
            : $"{sorted[0]} to {sorted[^1]}, median {sorted[sorted.Count / 2]}{(remark.Length > 0 ? $" ({remark})" : "")}";
    }
}
