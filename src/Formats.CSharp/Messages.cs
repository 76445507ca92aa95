namespace PlsNetDesign.Formats;

/// <summary>Messages about a file: one line for each cause in each column, at its first place and with a count.</summary>
internal sealed class Messages
{
    /// <summary>Past this many causes, the file is probably not what it was taken for.</summary>
    private const int MostShown = 100;

    private readonly OrderedDictionary<(string Column, string Cause), (string Message, List<string> Places)> causes =
    [];
    private int unshown;

    public bool IsFull => causes.Count >= MostShown;

    /// <summary>Messages that differ only in the value that they quote share a <paramref name="cause"/>.</summary>
    public void Add(string place, string message, string? cause = null)
    {
        var key = (string.Concat(place.Where(c => !char.IsAsciiDigit(c))), cause ?? message);
        if (causes.TryGetValue(key, out var known))
            known.Places.Add(place);
        else if (IsFull)
            unshown++;
        else
            causes[key] = (message, [place]);
    }

    public List<string> Lines() =>
        causes.Count == 0
            ? []
            :
            [
                .. causes.Values.Select(cause => Line(cause.Message, [.. cause.Places.Distinct()])),
                .. unshown > 0 ? [$"There are {unshown} more."] : (string[])[],
            ];

    private static string Line(string message, List<string> places)
    {
        static string Row(string place) =>
            Array.FindLast(place.Split(", "), part => part.Split(' ') is ["row" or "line", _]) ?? place;
        return $"{places[0]}: {message}"
            + (
                places.Count == 1
                    ? ""
                    : $" The same holds in {places.Count - 1} more: {Figures.Few(places.Skip(1).Select(Row), 3)}."
            );
    }
}
