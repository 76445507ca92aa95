using System.Text.Json.Nodes;

namespace PlsNetDesign.Formats;

/// <summary>The built-in rules in JSON.</summary>
internal static class RuleJson
{
    public static RuleSpec Read(JsonValue value)
    {
        var name = value.IsObject ? value["kind"].Text() : "";
        if (Array.Find(BuiltInRules.all, known => known.Name == name) is { } kind)
        {
            value.Expect(["kind", .. kind.Fields.Select(field => field.Name)]);
            return kind.With(Array.ConvertAll(kind.Fields, field => Read(value[field.Name], field.Holds)));
        }
        if (value["kind"].IsPresent)
            value["kind"].Report(BuiltInRules.unknown(name));
        else if (!value.IsObject)
            value.Expect();
        return Findings.StandInRule;
    }

    public static JsonObject Write(RuleSpec rule)
    {
        var written = new JsonObject { ["kind"] = rule.Kind };
        foreach (var (field, value) in rule.Values)
            written[field.Name] =
                value is string[] ids ? ids.ToJson()
                : value is decimal number ? number
                : (string)value;
        return written;
    }

    private static object Read(JsonValue value, FieldType type) =>
        type switch
        {
            FieldType.Shipments or FieldType.Tags => value.List(id => id.Text()),
            FieldType.Amount or FieldType.Duration => value.Decimal(),
            FieldType.Instant => value.Optional?.Decimal() ?? 0,
            FieldType.Count => (decimal)value.Integer(),
            _ => value.Text(),
        };
}
