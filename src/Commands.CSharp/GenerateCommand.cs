using PlsNetDesign.Formats;

namespace PlsNetDesign.Commands;

/// <summary>The recipes for synthetic instances.</summary>
internal enum InstanceFamily
{
    Paper,
    Hard,
    National,
}

/// <summary><c>plsnet generate</c>.</summary>
internal sealed record GenerateCommand(
    int? Shipments,
    int? Segments,
    int? Terminals,
    int? Days,
    int? Seed,
    bool Study,
    InstanceFamily Family,
    string? CostlyRule,
    OperatingConditions? Conditions,
    string? Out
) : ICommand
{
    /// <summary>The paper's study: five instances of each size and number of segments. 0 segments means per vehicle.</summary>
    private static readonly int[] StudySizes = [100, 150, 200];
    private static readonly int[] StudySegments = [3, 4, 5, 0];
    private const int StudySeeds = 5;

    public int Run()
    {
        var isNational = Family == InstanceFamily.National;
        if (isNational && Study)
            throw new InputException(
                "--study is the paper's, which has no national instances. Leave out one of the two."
            );
        var terminals = Within("--terminals", Terminals ?? (isNational ? 50 : 25), 2, isNational ? 500 : 1000);
        var days = Within("--days", Days ?? (isNational ? 5 : 3), 1, isNational ? 5 : 3660);
        var seed = Seed ?? 1;
        Instance Generate(int shipments, int segments, int own)
        {
            var plain = isNational
                ? NationalGenerator.generate(shipments, segments, terminals, days, own)
                : LtlGenerator.generate(Family == InstanceFamily.Hard, shipments, segments, terminals, days, own);
            var instance = Conditions is { } some and not OperatingConditions.None
                ? LtlConditions.add(some, own, plain)
                : plain;
            return CostlyRule is null ? instance : LtlRules.add(CostlyRule, instance);
        }

        if (!Study)
        {
            var shipments = Within("--shipments", Shipments ?? (isNational ? 5000 : 100), 1, Limits.Shipments);
            var segments = Within("--segments", Segments ?? (isNational ? 0 : 3), 0, Limits.Segments);
            var instance = Generate(shipments, segments, seed);
            if (Out is null)
                Console.Write(InstanceJsonWriter.Write(instance.Spec));
            else
                InstanceFile.Write(instance, Out);
            return Exit.Done;
        }

        var folder = Out ?? throw new InputException("--study writes 60 files. Name their folder with --out.");
        OutputFile.CreateFolder(folder);
        var study = StudySizes.SelectMany(size =>
            StudySegments.SelectMany(segments =>
                Enumerable.Range(0, StudySeeds).Select(i => Generate(size, segments, seed + i))
            )
        );
        foreach (var instance in study)
            InstanceFile.Write(instance, FilePath.Combine(folder, instance.Name + ".json"));
        return Exit.Done;
    }

    private static int Within(string option, int value, int least, int most) =>
        value >= least && value <= most
            ? value
            : throw new InputException($"{option} is {value}. Give {least} to {most}.");
}
