using static PlsNetDesign.Formats.JsonText;

namespace PlsNetDesign.Formats;

/// <summary>The built-in rules in JSON.</summary>
internal static class RuleJson
{
    private static readonly string[] Kinds =
    [
        "terminalCapacity",
        "laneCapacity",
        "maxDispatches",
        "keepApart",
        "inTree",
    ];

    public static RuleSpec Read(JsonValue value)
    {
        switch (value.IsObject ? value["kind"].Text() : null)
        {
            case "terminalCapacity":
                value.Expect("kind", "terminal", "limit");
                return RuleSpec.NewTerminalCapacity(value["terminal"].Text(), value["limit"].Decimal());
            case "laneCapacity":
                value.Expect("kind", "lane", "limit");
                return RuleSpec.NewLaneCapacity(value["lane"].Text(), value["limit"].Decimal());
            case "maxDispatches":
                value.Expect("kind", "lane", "limit");
                return RuleSpec.NewMaxDispatches(value["lane"].Text(), value["limit"].Integer());
            case "keepApart":
                value.Expect("kind", "shipments");
                return RuleSpec.NewKeepApart(value["shipments"].List(id => id.Text()));
            case "inTree" or null:
                value.Expect("kind");
                break;
            case var kind when value["kind"].IsPresent:
                value["kind"].Report($"There is no rule kind {Findings.Quote(kind)}.{Spelling.suggest(kind, Kinds)}");
                break;
        }

        return RuleSpec.InTree;
    }

    public static string Write(RuleSpec rule) =>
        rule switch
        {
            RuleSpec.TerminalCapacity r => Object(
                ("kind", Text("terminalCapacity")),
                ("terminal", Text(r.Terminal)),
                ("limit", Number(r.Limit))
            ),
            RuleSpec.LaneCapacity r => Object(
                ("kind", Text("laneCapacity")),
                ("lane", Text(r.Lane)),
                ("limit", Number(r.Limit))
            ),
            RuleSpec.MaxDispatches r => Object(
                ("kind", Text("maxDispatches")),
                ("lane", Text(r.Lane)),
                ("limit", Number((decimal)r.Limit))
            ),
            RuleSpec.KeepApart r => Object(("kind", Text("keepApart")), ("shipments", List(r.Shipments.Select(Text)))),
            _ => Object(("kind", Text("inTree"))),
        };
}
