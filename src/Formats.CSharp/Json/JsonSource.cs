using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace PlsNetDesign.Formats;

/// <summary>A parsed JSON file that knows the line of each of its values.</summary>
internal sealed class JsonSource
{
    private const int MostDepth = 32;

    private readonly string path;
    private readonly byte[] bytes;
    private List<int>? lineEnds;

    public JsonSource(string path, string text)
    {
        this.path = path;
        bytes = Encoding.UTF8.GetBytes(text);
        try
        {
            // The document reads the bytes in place, which is what lets a value's address give its line.
            var options = new JsonDocumentOptions
            {
                MaxDepth = MostDepth,
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
            };
            Root = new JsonValue(this, JsonDocument.Parse(bytes, options).RootElement, null, "", -1);
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            throw new InputException(
                $"{path}, line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: This is not valid JSON. {cause} Correct it there or just before."
            );
        }
    }

    /// <summary>An object, an array or a comment comes first.</summary>
    public static bool Recognises(string text) => text.AsSpan().TrimStart() is ['{' or '[' or '/', ..];

    public JsonValue Root { get; }

    public Findings Findings { get; } = new();

    public string LineOf(JsonElement element)
    {
        lineEnds ??= [.. Enumerable.Range(0, bytes.Length).Where(i => bytes[i] == '\n')];
        MemoryExtensions.Overlaps(bytes, JsonMarshal.GetRawUtf8Value(element), out var offset);
        return $"{path}, line {~lineEnds.BinarySearch(offset) + 1}";
    }
}
