namespace PlsNetDesign.Formats;

/// <summary>Collects the problems of a file, so that its author can fix them all at once.</summary>
internal sealed class Findings
{
    private readonly Messages problems = new();
    private readonly Messages warnings = new();
    private readonly HashSet<string> places = [];

    /// <summary>A valid tariff to stand in for one that could not be read.</summary>
    public static Tariff StandInTariff { get; } = Tariffs.PerVehicle(1, 1);

    public static RuleSpec StandInRule { get; } = new("", []);

    public int Count { get; private set; }

    /// <summary>How the file was read, where nothing is likely to be wrong.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Rows for the table of settings that would mend some of the problems.</summary>
    public List<string> Settings { get; } = [];

    /// <summary>Runs a reader, and passes on its notes and warnings even if it fails, since they often explain why.</summary>
    public static T Collect<T>(ReadOptions options, Func<Findings, T> read)
    {
        var findings = new Findings();
        try
        {
            var result = read(findings);
            findings.ThrowIfAny();
            return result;
        }
        finally
        {
            findings.Notes.ForEach(note => options.OnNote?.Invoke(note));
            findings.warnings.Lines().ForEach(warning => options.OnWarning?.Invoke(warning));
        }
    }

    public void Add(string place, string message, string? cause = null)
    {
        Count++;
        places.Add(place);
        problems.Add(place, message, cause);
    }

    /// <summary>For what was read but may surprise, such as an ignored column.</summary>
    public void Warn(string place, string message, string? cause = null) => warnings.Add(place, message, cause);

    /// <summary>A value as a message quotes it.</summary>
    public static string Quote(string text) => $"\"{Figures.Short(text, 41).ReplaceLineEndings(" ")}\"";

    public void ThrowIfAny()
    {
        const string Lead =
            "Or paste these rows into a table named settings, and correct any name in capitals:\nsetting,value\n";
        if (Count > 0)
            throw new InputException(
                [.. problems.Lines(), .. Settings is [] ? [] : (string[])[Lead + string.Join('\n', Settings)]]
            );
    }

    /// <summary>The instance, if nothing is wrong with it. A place that could not be read holds a stand-in, and is not judged.</summary>
    public Instance Accept(InstanceSpec spec, Func<Place, string> locate)
    {
        var unread = places.ToHashSet();
        foreach (var (place, message) in Validation.problems(spec))
        {
            // Finding a place is slow, and is not needed for what is only counted.
            var where = problems.IsFull ? "" : locate(place);
            if (!unread.Contains(where))
                Add(where, message);
        }

        ThrowIfAny();
        return new Instance(spec, locate);
    }
}
