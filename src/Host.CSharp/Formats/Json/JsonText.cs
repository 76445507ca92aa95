using System.Text.Encodings.Web;
using System.Text.Json;

namespace PlsNetDesign.Formats;

/// <summary>Composes JSON with one entry of each list on a line, which reads and compares well. A null member is left out.</summary>
internal static class JsonText
{
    public const string Null = "null";

    public static string Text(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    public static string? TextIfAny(string? text) => string.IsNullOrEmpty(text) ? null : Text(text);

    public static string Number(decimal value) => Figures.Exact(value);

    public static string Number(double? value) =>
        value is { } known && double.IsFinite(known) ? Figures.Exact(known) : Null;

    public static string? NumberIfAny(double? value) => value is null ? null : Number(value);

    public static string Boolean(bool value) => value ? "true" : "false";

    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    public static string Lines(IEnumerable<string> items) =>
        string.Join(",\n  ", items) is { Length: > 0 } lines ? $"[\n  {lines}\n ]" : "[]";

    public static string Object(params IEnumerable<(string Key, string? Value)> members) =>
        $"{{{Join(", ", members)}}}";

    public static string Document(params IEnumerable<(string Key, string? Value)> members) =>
        $"{{\n {Join(",\n ", members)}\n}}\n";

    private static string Join(string separator, IEnumerable<(string Key, string? Value)> members)
    {
        var written = new List<string>();
        foreach (var (key, value) in members)
        {
            if (value is not null)
                written.Add($"{Text(key)}: {value}");
        }

        return string.Join(separator, written);
    }
}
