using System.Text.Json;

namespace PlsNetDesign.Formats;

/// <summary>
/// A value in a JSON file, present or not. Reading it as the wrong type records a finding and gives a harmless
/// stand-in, so that reading goes on to the file's other problems.
/// </summary>
internal sealed class JsonValue(JsonSource source, JsonElement element, JsonValue? parent, string key, int index)
{
    public bool IsPresent => element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool IsText => element.ValueKind == JsonValueKind.String;

    public bool IsObject => element.ValueKind == JsonValueKind.Object;

    public JsonValueKind Kind => element.ValueKind;

    public string Key => key;

    /// <summary>Such as <c>week.json, line 40, shipments[3].due</c>.</summary>
    public string Place => parent is null ? source.LineOf(element) : $"{Line}, {Trail.TrimStart('.')}";

    /// <summary>Null when absent, so that <c>?.</c> reads an optional value.</summary>
    public JsonValue? Optional => IsPresent ? this : null;

    private string Line => element.ValueKind == JsonValueKind.Undefined ? parent!.Line : source.LineOf(element);

    private string Trail => parent is null ? "" : parent.Trail + (index >= 0 ? $"[{index}]" : $".{key}");

    public JsonValue this[string name] =>
        new(source, IsObject && Has(name, out var child) ? child : default, this, name, -1);

    public JsonValue this[int position] => new(source, element[position], this, "", position);

    public void Report(string message) => source.Findings.Add(Place, message);

    /// <summary>Reports keys that are unknown or repeated. False if this is no object at all.</summary>
    public bool Expect(params ReadOnlySpan<string> keys)
    {
        foreach (var member in Members())
        {
            if (!keys.Contains(member.Key))
                member.Report(
                    $"The key {Findings.Quote(member.Key)} is unknown.{Spelling.choose(member.Key, keys.ToArray())}"
                );
        }

        return IsObject;
    }

    public List<JsonValue> Members()
    {
        var members = new List<JsonValue>();
        if (!Is(JsonValueKind.Object, "an object in { }"))
            return members;
        var seen = new HashSet<string>();
        foreach (var property in element.EnumerateObject())
        {
            var member = new JsonValue(source, property.Value, this, Unescaped(() => property.Name), -1);
            if (seen.Add(member.Key))
                members.Add(member);
            else
                member.Report("The key appears twice. Remove one.");
        }

        return members;
    }

    public T[] List<T>(Func<JsonValue, T> read)
    {
        if (!Is(JsonValueKind.Array, "a list in [ ]"))
            return [];
        var items = new T[element.GetArrayLength()];
        var position = 0;
        foreach (var item in element.EnumerateArray())
            items[position] = read(new JsonValue(source, item, this, "", position++));
        return items;
    }

    /// <summary>A number is taken as written, since people leave the quotes off ids such as 17.</summary>
    public string Text() =>
        element.ValueKind == JsonValueKind.Number ? element.GetRawText()
        : Is(JsonValueKind.String, "text in quotes") ? Unescaped(() => element.GetString()!)
        : Trail;

    public decimal Decimal()
    {
        if (!Is(JsonValueKind.Number, "a number, without quotes"))
            return 1;
        if (element.TryGetDecimal(out var value))
            return value;
        Report("The number is too large. Use a larger unit.");
        return 1;
    }

    /// <summary>A time in a plan.</summary>
    public decimal Instant()
    {
        var time = Decimal();
        if (Math.Abs(time) > 2 * Limits.Instant)
            Report("The time is past the limit of 1e18. Correct it.");
        return time;
    }

    public double Double()
    {
        if (!Is(JsonValueKind.Number, "a number, without quotes"))
            return 1;
        if (element.TryGetDouble(out var value) && double.IsFinite(value))
            return value;
        Report("The number is too large. Use a larger unit.");
        return 1;
    }

    public int Integer()
    {
        var value = Decimal();
        if (decimal.IsInteger(value) && Math.Abs(value) <= int.MaxValue)
            return (int)value;
        Report($"{Figures.Exact(value)} is not a whole number below 2 billion. Give one.");
        return 1;
    }

    public bool Boolean() => element.ValueKind != JsonValueKind.False && Is(JsonValueKind.True, "true or false");

    private bool Has(string name, out JsonElement child)
    {
        try
        {
            return element.TryGetProperty(name, out child);
        }
        catch (InvalidOperationException)
        {
            // A key with a broken escape, which Members reports.
            child = default;
            return false;
        }
    }

    private bool Is(JsonValueKind kind, string wanted)
    {
        if (element.ValueKind == kind)
            return true;
        if (element.ValueKind != JsonValueKind.Undefined)
            Report($"Expected {wanted}, but found {Findings.Quote(element.GetRawText().Trim('"'))}.");
        else if (parent!.IsObject)
            Report($"The key \"{key}\" is missing. Add it, as {wanted}.");
        return false;
    }

    private string Unescaped(Func<string> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            Report("The text holds half of a \\u surrogate pair. Write the whole character.");
            return Trail;
        }
    }
}
