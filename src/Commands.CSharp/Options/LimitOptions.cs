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
    public static TimeSpan? TimeOf(double? seconds) =>
        seconds switch
        {
            null => null,
            > 0 => TimeSpan.FromSeconds(Math.Clamp(seconds.Value, 1e-3, 1e9)),
            _ => throw new InputException($"--time-limit is {seconds}. Give a number of seconds above 0."),
        };

    public SolveOptions For(MethodOptions method)
    {
        var defaults = new SolveOptions();
        var limit = TimeOf(Seconds);
        var options = new SolveOptions
        {
            Formulation = method.Choose(Method.Search).Formulation,
            Backend = Backend,
            Gap = Gap ?? defaults.Gap,
            TimeLimit = limit ?? defaults.TimeLimit,
            Threads = Threads ?? defaults.Threads,
            Seed = Seed ?? defaults.Seed,
            Iterations = Iterations,
            Rules = method.Script.Rules,
        };
        options.Validate();
        return options;
    }
}
