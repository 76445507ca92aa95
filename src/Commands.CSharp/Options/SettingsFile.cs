using System.Text.Json;
using PlsNetDesign.Formats;

namespace PlsNetDesign.Commands;

/// <summary>A JSON object of options, such as <c>{"time-limit": 30, "no-prune": true}</c>.</summary>
internal static class SettingsFile
{
    /// <summary>The options that one command takes, as the words of a command line. The other commands' are skipped.</summary>
    public static string[] Read(string path, IEnumerable<string> allOptions, IEnumerable<string> ownOptions)
    {
        var source = new JsonSource(path, TextFile.Read(path));
        var words = new List<string>();
        var seen = new HashSet<string>();
        foreach (var entry in source.Root.Members())
        {
            var option = allOptions.FirstOrDefault(known => Table.Normalise(known) == Table.Normalise(entry.Key));
            if (option is null)
                entry.Report(
                    $"There is no option {Findings.Quote(entry.Key)}.{Spelling.suggest(entry.Key, allOptions.Select(known => known[2..]))}"
                );
            else if (option is "--rules" or "--config")
                entry.Report(
                    $"A script is code and a settings file is not, so {option} is only taken from the command line. Give it there."
                );
            else if (!seen.Add(option))
                entry.Report("The option appears twice. Remove one.");
            else if (ownOptions.Contains(option))
                words.AddRange(Words(option, entry));
        }

        source.Findings.ThrowIfAny();
        return [.. words];
    }

    private static string[] Words(string option, JsonValue value)
    {
        switch (value.Kind)
        {
            case JsonValueKind.Array:
                return [.. value.List(item => Words(option, item)).SelectMany(words => words)];
            case JsonValueKind.True:
                return [option];
            case JsonValueKind.False or JsonValueKind.Null:
                return [];
        }

        // A value must not smuggle in an option of its own, least of all a script for a study's runs.
        if (
            value.Text().StartsWith("--", StringComparison.Ordinal)
            || (option == "--run" && value.Text().Contains("--rules", StringComparison.Ordinal))
        )
            value.Report("A value here cannot be an option or name a script. Give that on the command line.");
        return [option, value.Text()];
    }
}
