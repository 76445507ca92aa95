namespace PlsNetDesign.Formats;

/// <summary>Collects the problems of a file, so that its author can fix them all at once.</summary>
internal sealed class Findings
{
    /// <summary>Past this many, the file is probably not what it was taken for.</summary>
    private const int MostShown = 100;

    private readonly List<string> problems = [];
    private readonly HashSet<string> places = [];

    /// <summary>A valid tariff to stand in for one that could not be read.</summary>
    public static Tariff StandInTariff { get; } = Tariffs.PerVehicle(1, 1);

    public static RuleSpec StandInRule { get; } = new("", []);

    public int Count { get; private set; }

    /// <summary>What was read but may surprise, such as an ignored column.</summary>
    public List<string> Warnings { get; } = [];

    public void Add(string place, string message)
    {
        if (++Count > MostShown)
            return;
        places.Add(place);
        if (!problems.Contains($"{place}: {message}"))
            problems.Add($"{place}: {message}");
    }

    /// <summary>A value as a message quotes it.</summary>
    public static string Quote(string text) => $"\"{Figures.Short(text, 41).ReplaceLineEndings(" ")}\"";

    public void ThrowIfAny()
    {
        if (Count > 0)
            throw new InputException(
                Count > MostShown ? [.. problems, $"There are {Count - MostShown} more problems."] : problems
            );
    }

    /// <summary>Passes the warnings on, and then throws if there is any problem.</summary>
    public void Finish(ReadOptions options)
    {
        Warnings.ForEach(warning => options.OnWarning?.Invoke(warning));
        ThrowIfAny();
    }

    /// <summary>The instance, if nothing is wrong with it. A place that could not be read holds a stand-in, and is not judged.</summary>
    public Instance Accept(InstanceSpec spec, Func<Place, string> locate)
    {
        var unread = places.ToHashSet();
        foreach (var (place, message) in Validation.problems(spec))
        {
            if (Count >= MostShown)
                Count++;
            else if (locate(place) is var where && !unread.Contains(where))
                Add(where, message);
        }

        ThrowIfAny();
        return new Instance(spec, locate);
    }
}
