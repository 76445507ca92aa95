using PlsNetDesign.Formats;

namespace PlsNetDesign.Commands;

/// <summary>A command's own files, the other files that its options name, and how to read tables.</summary>
internal sealed record Inputs(string[] Paths, string[] Others, ReadOptions Options)
{
    /// <summary>Whether every path is allowed, whatever an instance's own policy.</summary>
    public bool AllPaths { get; init; }

    /// <summary>Whether to leave out the shipments that no path can deliver.</summary>
    public bool SkipImpossible { get; init; }

    /// <summary>Every file that the command reads, which no output may replace.</summary>
    public IEnumerable<string> All =>
        [
            .. Paths,
            .. Paths.Where(Directory.Exists).SelectMany(folder => TableFolder.Inputs(folder, Options)),
            .. Others,
        ];

    public Instance ReadInstance(string? path = null)
    {
        var instance = InstanceFile.Read(path ?? Paths[0], Options);
        instance = AllPaths ? instance.WithAllPaths() : instance;
        instance = SkipImpossible ? Solver.WithoutImpossible(instance) : instance;
        foreach (var (_, reason) in instance.Skipped)
            Options.OnWarning?.Invoke($"Skipped: {reason}");
        return instance;
    }

    /// <summary>The value of --now. Null stays null.</summary>
    public decimal? ReadNow(string? text, Instance instance) =>
        text is null ? null
        : instance.Spec.RepeatEvery is null ? PlanTimes.Parse("--now", text, instance.Spec, Options)
        : throw Start.NoPast;

    /// <summary>The plan after --baseline, checked. Null stays null.</summary>
    public CheckedPlan? ReadBaseline(string? path, Instance instance, IEnumerable<Modelling.Rule> rules)
    {
        if (path is null)
            return null;
        var plan = Solver.Check(instance, ReadPlan(path, instance).Plan, rules);
        if (!double.IsFinite(plan.Cost))
            throw new InputException(
                $"{path}: The baseline cannot be priced. {plan.Violations.First(violation => violation.Kind == ViolationKind.Overweight)}"
            );
        WarnIfInvalid(path, plan);
        return plan;
    }

    public static void WarnIfInvalid(string path, CheckedPlan plan)
    {
        const int MostShown = 10;
        var more =
            plan.Violations.Count > MostShown
                ? [$"plsnet check lists {plan.Violations.Count - MostShown} more."]
                : (string[])[];
        if (!plan.IsValid)
            Exit.Warn(
                string.Join(
                    "\n  ",
                    [
                        $"{path} is not a valid plan.",
                        .. plan.Violations.Take(MostShown).Select(violation => violation.Message),
                        .. more,
                    ]
                )
            );
    }

    public StatedPlan ReadPlan(string path, Instance instance) => PlanFormats.Read(path, instance, Options);
}
