using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace PlsNetDesign.Formats;

/// <summary>
/// Lays a document out with one entry of each list on a line, which reads and compares well, and which
/// <see cref="Utf8JsonWriter"/> cannot do. A null member is left out, and a number that is not finite is written as null.
/// </summary>
internal static class JsonLayout
{
    public static string Write(JsonObject document) => $"{{\n {Members(document, ",\n ", Lines)}\n}}\n";

    /// <summary>For a member that is written even where it has no value.</summary>
    public static double OrNull(this double? value) => value ?? double.NaN;

    public static string? IfAny(this string text) => text.Length == 0 ? null : text;

    public static JsonArray? IfAny(this JsonArray items) => items.Count == 0 ? null : items;

    public static JsonArray ToJson<T>(this IEnumerable<T> items, Func<T, JsonNode?> write) => [.. items.Select(write)];

    public static JsonArray ToJson(this IEnumerable<string> texts) => texts.ToJson(text => text);

    public static JsonObject ToJson<T>(this IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode?> value) =>
        new(items.Select(item => KeyValuePair.Create(key(item), value(item))));

    private static string Lines(JsonNode node) =>
        node is JsonArray { Count: > 0 } items
            ? $"[\n  {string.Join(",\n  ", items.Select(Inline))}\n ]"
            : Inline(node);

    private static string Inline(JsonNode? node) =>
        node switch
        {
            JsonObject members => $"{{{Members(members, ", ", Inline)}}}",
            JsonArray items => $"[{string.Join(", ", items.Select(Inline))}]",
            _ => node?.GetValue<object>() switch
            {
                string text => Quoted(text),
                decimal number => Figures.Exact(number),
                double number => double.IsFinite(number) ? Figures.Exact(number) : "null",
                _ => node?.ToJsonString() ?? "null",
            },
        };

    private static string Members(JsonObject members, string separator, Func<JsonNode, string> write) =>
        string.Join(
            separator,
            members.Where(m => m.Value is not null).Select(m => $"{Quoted(m.Key)}: {write(m.Value!)}")
        );

    private static string Quoted(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
