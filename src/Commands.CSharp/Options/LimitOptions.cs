using PlsNetDesign.Search;

namespace PlsNetDesign.Commands;

/// <summary>The back end, and when to stop.</summary>
internal sealed record LimitOptions(
    Backend Backend,
    double? Gap,
    double? Seconds,
    int? Threads,
    int? Seed,
    long? Iterations
)
{
    public SolveOptions For(MethodOptions method)
    {
        var defaults = new SolveOptions();
        if (Seconds is <= 0 or double.NaN)
            throw new InputException($"--time-limit is {Seconds}. Give a number of seconds above 0.");
        var options = new SolveOptions
        {
            Formulation = method.Choose(Method.Search).Formulation,
            Backend = Backend,
            Gap = Gap ?? defaults.Gap,
            TimeLimit = Seconds is { } limit ? TimeSpan.FromSeconds(Math.Clamp(limit, 1e-3, 1e9)) : defaults.TimeLimit,
            Threads = Threads ?? defaults.Threads,
            Seed = Seed ?? defaults.Seed,
            Iterations = Iterations,
            Rules = method.Script.Rules,
        };
        options.Validate();
        return options;
    }
}
