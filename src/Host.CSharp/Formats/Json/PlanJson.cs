using static PlsNetDesign.Formats.JsonText;

namespace PlsNetDesign.Formats;

/// <summary>plsnet's own plan format.</summary>
internal static class PlanJson
{
    public const string Format = "plsnet-plan/1";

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
            new Plan(root["dispatches"].List(ReadDispatch)),
            root["cost"].Optional?.Double(),
            root["bound"].Optional?.Double(),
            root["history"]
                .Optional?.List(m => new Moment(
                    m["seconds"].Double(),
                    m["cost"].Optional?.Double(),
                    m["bound"].Optional?.Double()
                ))
        );
        source.Findings.ThrowIfAny();
        return stated;
    }

    public static string Write(
        SolveResult result,
        string instance,
        IEnumerable<(string Key, double? Value)>? measures = null
    ) =>
        Document(
            ("format", Text(Format)),
            ("instance", Text(instance)),
            ("method", Text(result.Method)),
            ("status", Text(result.StatusName)),
            ("cost", Number(result.Cost)),
            ("bound", Number(result.Bound)),
            ("gap", Number(result.Gap)),
            ("seconds", Number(Math.Round(result.Elapsed.TotalSeconds, 3))),
            ("pathsTruncated", result.PathsTruncated ? Boolean(true) : null),
            ("restricted", result.Restricted is { } restricted ? Write(restricted, result.Cost) : null),
            ("reasons", result.Reasons.Count == 0 ? null : Lines(result.Reasons.Select(Text))),
            ("notes", result.Notes.Count == 0 ? null : Lines(result.Notes.Select(Text))),
            (
                "measures",
                measures is null
                    ? null
                    : Object(measures.Select(measure => (measure.Key, (string?)Number(measure.Value))))
            ),
            ("dispatches", result.Plan is null ? null : Lines(result.Plan.Dispatches.Select(Write))),
            (
                "history",
                Lines(
                    result.History.Select(m =>
                        Object(
                            ("seconds", Number(Math.Round(m.Seconds, 3))),
                            ("cost", Number(m.Cost)),
                            ("bound", Number(m.Bound))
                        )
                    )
                )
            )
        );

    private static Dispatch ReadDispatch(JsonValue value)
    {
        value.Members();
        var depart = value["depart"].Decimal();
        if (Math.Abs(depart) > 2 * Limits.Instant)
            value["depart"].Report("The time is past the limit of 1e18. Correct it.");
        return new Dispatch(value["lane"].Text(), depart, value["shipments"].List(id => id.Text()));
    }

    private static string Write(Restriction restricted, double? cost) =>
        Object(
            ("cost", Number(cost)),
            ("bound", Number(restricted.Bound)),
            ("gap", Number(SolveResult.GapBetween(cost, restricted.Bound))),
            ("reasons", List(restricted.Reasons.Select(Text)))
        );

    private static string Write(PricedDispatch dispatch) =>
        Object(
            ("lane", Text(dispatch.Lane.Id)),
            ("from", Text(dispatch.Lane.From.Id)),
            ("to", Text(dispatch.Lane.To.Id)),
            ("depart", Number(dispatch.Depart)),
            ("arrive", Number(dispatch.Arrive)),
            ("shipments", List(dispatch.Shipments.Select(shipment => Text(shipment.Id)))),
            ("load", Number(dispatch.Load)),
            ("cost", Number(dispatch.Cost))
        );
}
