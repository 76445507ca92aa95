namespace PlsNetDesign.Commands;

/// <summary>The plan to start from and the present time, as they were given.</summary>
internal sealed record StartOptions(string? Path, string? Now)
{
    /// <summary>Reads both into some options. The instance loses the orders that they make impossible, if that was asked for.</summary>
    public (Instance Instance, SolveOptions Options) Apply(Instance instance, SolveOptions options, Inputs inputs)
    {
        var start = Path is null ? null : inputs.ReadPlan(Path, instance).Plan;
        var now = inputs.ReadNow(Now, instance);
        if (inputs.SkipImpossible && Start.Narrows(start ?? new Plan([]), now))
        {
            var before = instance.Skipped.Count;
            instance = Solver.WithoutImpossible(instance, start ?? new Plan([]), now);
            foreach (var (_, reason) in instance.Skipped.Skip(before))
                Exit.Warn($"Skipped: {reason}");
        }
        return (instance, options with { Start = start, Now = now });
    }
}
