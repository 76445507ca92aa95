using System.Text.Json.Nodes;
using PlsNetDesign.Formats;
using PlsNetDesign.Modelling;
using PlsNetDesign.Reports;

namespace PlsNetDesign.Commands;

/// <summary>What <c>inspect</c> says of an instance. A large network's paths and consolidations are not counted.</summary>
internal sealed class InstanceFacts
{
    private const string TooLarge = "The network is too large to list its paths, so only the default method solves it.";

    private readonly Network network;
    private readonly InstanceSpec spec;
    private readonly double?[] slack;
    private readonly double?[] paths;
    private readonly string[] warnings;

    /// <summary>Null for a large network.</summary>
    private readonly Models? models;

    public InstanceFacts(Problem problem)
    {
        var isLarge = problem.Network.IsLarge;
        problem = isLarge ? problem : problem.Listed;
        network = problem.Network;
        spec = network.Instance.Spec;
        slack = [.. network.Shipments.AsParallel().AsOrdered().Select(Slack)];
        paths = [.. network.Shipments.Select(k => (double?)network.OwnPaths(k)?.Count(path => path.Lanes.Count > 0))];
        warnings = [.. DataWarnings.about(network)];
        if (isLarge)
            return;

        var consolidations = Consolidations.estimate(network);
        models = new Models(
            consolidations,
            consolidations < 1e15
                && !network.Period.Repeats
                && network.Lanes.All(lane => network.Reach(lane) <= lane.MaxLoad),
            network.Clock.Span(network.TimeGrid),
            [.. Ten.restrictions(network, problem.Sensitivity, network.TimeGrid)]
        );
    }

    public JsonObject ToJson() =>
        new()
        {
            ["instance"] = spec.Name,
            ["terminals"] = spec.Terminals.Length,
            ["lanes"] = spec.Lanes.Length,
            ["conditions"] = ConditionNames.Of(spec.Conditions).ToJson(),
            ["pathsTruncated"] = network.Truncated,
            ["consolidations"] = new JsonObject
            {
                ["atMost"] = models?.Consolidations,
                ["exact"] = models?.IsCount == true,
            },
            ["ten"] = new JsonObject
            {
                ["exact"] = models?.TenRestrictions is [],
                ["period"] = models?.TenPeriod,
                ["reasons"] = (models?.TenRestrictions ?? [TooLarge]).ToJson(),
            },
            ["suspicious"] = warnings.ToJson(),
            ["shipments"] = network.Shipments.ToJson(k => new JsonObject
            {
                ["id"] = k.Id,
                ["size"] = k.Spec.Size,
                ["paths"] = paths[k.Index],
                ["slack"] = slack[k.Index].OrNull(),
            }),
        };

    public string ToText()
    {
        var used = models is null
            ? ""
            : $", {Figures.Count(network.Lanes.Count(lane => network.LegsOn(lane).Count > 0))} on some shipment's path";
        var horizon = spec.Shipments is []
            ? null
            : $"{Calendar.show(spec, spec.Shipments.Min(k => k.Release))} to {Calendar.show(spec, spec.Shipments.Max(k => k.Due))}";
        (string, string?)[] lines =
        [
            ("instance", spec.Name),
            ("terminals", Figures.Count(spec.Terminals.Length)),
            ("lanes", Figures.Count(spec.Lanes.Length) + used),
            ("shipments", Figures.Count(spec.Shipments.Length)),
            ("conditions", string.Join(", ", ConditionNames.Of(spec.Conditions)).IfAny()),
            ("rules", spec.Rules.Length == 0 ? null : Figures.Count(spec.Rules.Length)),
            ("horizon", horizon),
            (
                "repeats every",
                spec.RepeatEvery is { } every ? $"{Figures.Exact(every)} {spec.Units.Time}".TrimEnd() : null
            ),
            ("size", Spread(network.Shipments.Select(k => (double?)k.Size), spec.Units.Size)),
            ("slack", Spread(slack, spec.Units.Time)),
            .. models is null ? [("paths each", $"not counted. {TooLarge}")] : Lines(models),
            .. warnings.DefaultIfEmpty("nothing").Select(warning => ("suspicious", (string?)warning)),
        ];
        return TextTable.Facts(lines);
    }

    private static string? Spread(IEnumerable<double?> values, string remark)
    {
        var sorted = values.OfType<double>().Order().Select(value => Figures.Format(value, "#,0.###")).ToList();
        return sorted.Count == 0
            ? null
            : $"{sorted[0]} to {sorted[^1]}, median {sorted[sorted.Count / 2]}{(remark.Length > 0 ? $" ({remark})" : "")}";
    }

    private (string, string?)[] Lines(Models sizes)
    {
        var count =
            sizes.Consolidations < 1e15
                ? Figures.Count(sizes.Consolidations)
                : Figures.Format(sizes.Consolidations, "0.0e0");
        var remark = sizes.IsCount && sizes.Consolidations > Limits.Consolidations ? ", too many for CONS" : "";
        var ten = sizes.TenRestrictions is []
            ? $"exact, with a period of {Figures.Exact(sizes.TenPeriod)}"
            : $"a restriction. {string.Join(' ', sizes.TenRestrictions)}";
        return
        [
            (
                "paths each",
                Spread(paths, network.Truncated ? "listed up to a size limit, which binds CONS and TEN" : "")
            ),
            ("consolidations", (sizes.IsCount ? "" : "at most ") + count + remark),
            ("TEN", ten),
        ];
    }

    /// <summary>How long before its due time a shipment can be delivered; null if no path delivers it.</summary>
    private double? Slack(Shipment k)
    {
        var delivery = network.OwnPaths(k) is { } own
            ? own.Where(path => path.Lanes.Count > 0).Min(path => (long?)k.Delivery(path.LaneArray))
            : network.Graph.Earliest(k)[k.To.Index];
        return delivery <= k.Deadline ? (double)network.Clock.Span(k.OnTime - delivery.Value) : null;
    }

    /// <summary>How large CONS would be, and whether that is a count or only an upper limit; and what TEN would solve.</summary>
    private sealed record Models(double Consolidations, bool IsCount, decimal TenPeriod, string[] TenRestrictions);
}
