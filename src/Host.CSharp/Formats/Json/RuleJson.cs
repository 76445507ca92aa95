using static PlsNetDesign.Formats.JsonText;

namespace PlsNetDesign.Formats;

/// <summary>The built-in rules in JSON.</summary>
internal static class RuleJson
{
    public static RuleSpec Read(JsonValue value)
    {
        switch (value.IsObject ? value["kind"].Text() : null)
        {
            case RuleKinds.TerminalCapacity:
                value.Expect("kind", "terminal", "limit");
                return RuleSpec.NewTerminalCapacity(value["terminal"].Text(), value["limit"].Decimal());
            case RuleKinds.LaneCapacity:
                value.Expect("kind", "lane", "limit");
                return RuleSpec.NewLaneCapacity(value["lane"].Text(), value["limit"].Decimal());
            case RuleKinds.MaxDispatches:
                value.Expect("kind", "lane", "limit");
                return RuleSpec.NewMaxDispatches(value["lane"].Text(), value["limit"].Integer());
            case RuleKinds.KeepApart:
                value.Expect("kind", "shipments");
                return RuleSpec.NewKeepApart(value["shipments"].List(id => id.Text()));
            case RuleKinds.InTree or null:
                value.Expect("kind");
                break;
            case var kind when value["kind"].IsPresent:
                value["kind"].Report(RuleKinds.Unknown(kind));
                break;
        }

        return RuleSpec.InTree;
    }

    public static string Write(RuleSpec rule) =>
        rule switch
        {
            RuleSpec.TerminalCapacity r => Object(
                ("kind", Text(RuleKinds.TerminalCapacity)),
                ("terminal", Text(r.Terminal)),
                ("limit", Number(r.Limit))
            ),
            RuleSpec.LaneCapacity r => Object(
                ("kind", Text(RuleKinds.LaneCapacity)),
                ("lane", Text(r.Lane)),
                ("limit", Number(r.Limit))
            ),
            RuleSpec.MaxDispatches r => Object(
                ("kind", Text(RuleKinds.MaxDispatches)),
                ("lane", Text(r.Lane)),
                ("limit", Number((decimal)r.Limit))
            ),
            RuleSpec.KeepApart r => Object(
                ("kind", Text(RuleKinds.KeepApart)),
                ("shipments", List(r.Shipments.Select(Text)))
            ),
            _ => Object(("kind", Text(RuleKinds.InTree))),
        };
}
