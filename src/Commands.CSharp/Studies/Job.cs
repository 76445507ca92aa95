namespace PlsNetDesign.Studies;

/// <summary>One solve of a study: an instance under a named set of options.</summary>
/// <param name="Instance">The instance's name in results, the same on every machine.</param>
/// <param name="Path">Where it is on this one.</param>
/// <param name="Class">The group that it is summarised in.</param>
/// <param name="Configuration">The name of the options.</param>
/// <param name="Options">The options, as words of a command line.</param>
internal sealed record Job(string Instance, string Path, string Class, string Configuration, string[] Options)
{
    public (string, string, string) Key => (Instance, Configuration, string.Join(' ', Options));

    public string PlanFileName =>
        string.Join('_', $"{Instance}.{Configuration}.plan.json".Split(FilePath.GetInvalidFileNameChars()));

    public override string ToString() => $"{Instance} ({Configuration})";
}
