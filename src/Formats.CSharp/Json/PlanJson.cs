using System.Text.Json.Nodes;

namespace PlsNetDesign.Formats;

/// <summary>plsnet's own plan format.</summary>
internal static class PlanJson
{
    public const string Format = "plsnet-plan/1";

    /// <summary>What a solve without a plan prints.</summary>
    private const string NoPlanFormat = "plsnet-no-plan/1";

    /// <summary>Other keys are ignored, so that a plan from another tool, with its own extras, can be checked.</summary>
    public static StatedPlan Read(string path, string text)
    {
        var source = new JsonSource(path, text);
        var root = source.Root;
        if (!root.IsObject || (root["format"].IsPresent && root["format"].Text() != Format))
            throw new InputException(
                $"{root["format"].Place}: This is not a plan that this version reads. Its \"format\" must be \"{Format}\"."
            );

        var stated = new StatedPlan(
            new Plan(
                root["dispatches"].List(ReadDispatch),
                root["outsourced"].Optional?.List(id => id.Text()) ?? [],
                root["empties"].Optional?.List(ReadEmptyRun),
                root["tours"].Optional?.List(TourJson.Read)
            ),
            root["cost"].Optional?.Double(),
            root["bound"].Optional?.Double(),
            root["history"]
                .Optional?.List(m => new Moment(
                    m["seconds"].Double(),
                    m["cost"].Optional?.Double(),
                    m["bound"].Optional?.Double()
                )),
            root["boundCovers"].Optional?.List(scope => scope.Text())
        );
        source.Findings.ThrowIfAny();
        return stated;
    }

    public static string Write(
        SolveResult result,
        string instance,
        IEnumerable<(string Key, double? Value)>? measures = null
    ) =>
        JsonLayout.Write(
            new JsonObject
            {
                ["format"] = result.Plan is null ? NoPlanFormat : Format,
                ["instance"] = instance,
                ["method"] = result.MethodName,
                ["status"] = result.StatusName,
                ["cost"] = result.Cost.OrNull(),
                ["costs"] = result.Plan is null ? null : Write(result.Plan.Costs),
                ["bound"] = result.Bound.OrNull(),
                ["gap"] = result.Gap.OrNull(),
                ["boundCovers"] = result.BoundCovers.ToJson().IfAny(),
                ["rules"] = result.Plan?.Rules.ToJson(rule => rule.Key).IfAny(),
                ["seconds"] = Math.Round(result.Elapsed.TotalSeconds, 3),
                ["pathsTruncated"] = result.PathsTruncated ? true : null,
                ["restricted"] = result.Restricted is { } restricted ? Write(restricted, result.Cost) : null,
                ["reasons"] = result.Reasons.ToJson().IfAny(),
                ["notes"] = result.Notes.ToJson().IfAny(),
                ["measures"] = measures?.ToJson(measure => measure.Key, measure => measure.Value.OrNull()),
                ["skipped"] = result.Plan?.Network.Instance.Skipped is [_, ..] skipped
                    ? skipped.ToJson(k => new JsonObject { ["shipment"] = k.Key, ["reason"] = k.Value })
                    : null,
                ["baseline"] = result.Baseline is { } baseline
                    ? new JsonObject { ["cost"] = ((double?)baseline.Cost).OrNull(), ["valid"] = baseline.IsValid }
                    : null,
                ["changes"] = Reports.StartChanges.Of(result)?.ToJson(),
                ["dispatches"] = result.Plan?.Dispatches.ToJson(Write),
                ["outsourced"] = result.Plan?.Outsourced.ToJson(shipment => shipment.Id).IfAny(),
                ["empties"] = result.Plan is { Network.Graph.Fleet.Lanes: not [] } plan
                    ? plan.Empties.ToJson(Write)
                    : null,
                ["tours"] = result.Plan is { Plan.Tours: not null } toured ? TourJson.Write(toured) : null,
                ["history"] = result.History.ToJson(Write),
            }
        );

    private static Dispatch ReadDispatch(JsonValue value)
    {
        value.Members();
        return new Dispatch(
            value["lane"].Text(),
            value["depart"].Instant(),
            value["shipments"].List(id => id.Text()),
            value["pinned"].Optional?.Boolean() ?? false
        )
        {
            Vehicles = value["vehiclesRun"].Optional is { } run ? Count(run) : null,
        };
    }

    private static int Count(JsonValue value)
    {
        var count = value.Integer();
        if (count < 0)
            value.Report($"This is {count}. Give 0 or more.");
        return count;
    }

    private static EmptyRun ReadEmptyRun(JsonValue value)
    {
        value.Members();
        return new EmptyRun(value["lane"].Text(), value["vehicles"].Integer());
    }

    private static JsonObject Write(KeyValuePair<Lane, int> run) =>
        new() { ["lane"] = run.Key.Id, ["vehicles"] = run.Value };

    // A plain loop, since generic code over these pairs would have to be compiled at start-up.
    private static JsonObject Write(IReadOnlyList<KeyValuePair<string, double>> costs)
    {
        var parts = new JsonObject();
        for (var i = 0; i < costs.Count; i++)
            parts[costs[i].Key] = costs[i].Value;
        return parts;
    }

    private static JsonObject Write(Moment m) =>
        new()
        {
            ["seconds"] = Math.Round(m.Seconds, 3),
            ["cost"] = m.Cost.OrNull(),
            ["bound"] = m.Bound.OrNull(),
        };

    private static JsonObject Write(Restriction restricted, double? cost) =>
        new()
        {
            ["cost"] = cost.OrNull(),
            ["bound"] = restricted.Bound.OrNull(),
            ["gap"] = SolveResult.GapBetween(cost, restricted.Bound).OrNull(),
            ["reasons"] = restricted.Reasons.ToJson(),
        };

    private static JsonObject Write(PricedDispatch dispatch) =>
        new()
        {
            ["lane"] = dispatch.Lane.Id,
            ["from"] = dispatch.Lane.From.Id,
            ["to"] = dispatch.Lane.To.Id,
            ["depart"] = dispatch.Depart,
            ["arrive"] = dispatch.Arrive,
            ["shipments"] = dispatch.Shipments.ToJson(shipment => shipment.Id),
            ["pinned"] = dispatch.Pinned ? true : null,
            ["vehiclesRun"] = dispatch.VehiclesRun,
            ["load"] = dispatch.Load,
            ["billedLoad"] = dispatch.Lane.Room is null ? null : dispatch.BilledLoad,
            ["cost"] = dispatch.Cost,
        };
}
