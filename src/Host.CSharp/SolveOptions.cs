using PlsNetDesign.Modelling;
using PlsNetDesign.Search;

namespace PlsNetDesign;

/// <summary>How to solve. Every property has a default.</summary>
public sealed record SolveOptions
{
    /// <summary>The formulation to solve, such as <c>Cons.Pruned</c>; null for the default method, search.</summary>
    public Formulation? Formulation { get; init; }

    /// <summary>The solver for formulations, and for the programs that the default method hands out.</summary>
    public Backend Backend { get; init; }

    /// <summary>Stop once (cost - bound) / cost is at most this. The default is 0.01.</summary>
    public double Gap { get; init; } = 0.01;

    /// <summary>Wall time for the whole solve. The default is 60 seconds.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>How many cores to use. The default is all of them, up to 8.</summary>
    public int Threads { get; init; } = Math.Min(8, Environment.ProcessorCount);

    /// <summary>Seeds every random choice.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>A budget of price steps for the default method. The same budget, seed and threads give the same plan.</summary>
    public long? Iterations { get; init; }

    /// <summary>
    /// A plan to begin from. Orders that it lacks are added, and those that the instance lacks are taken off it. Its pinned
    /// dispatches are kept. If it is valid, the result is never worse.
    /// </summary>
    public Plan? Start { get; init; }

    /// <summary>The present time. The start's dispatches that left before it stay as they are, and no other leaves before it.</summary>
    public decimal? Now { get; init; }

    /// <summary>Rules that every plan must meet, beside the instance's own.</summary>
    public IReadOnlyList<Rule> Rules { get; init; } = [];

    internal Method Method => Method.Of(Formulation);

    /// <summary>The same with what is left of the time limit.</summary>
    internal SolveOptions After(TimeSpan spent) =>
        this with
        {
            TimeLimit = TimeSpan.FromTicks(Math.Max(1, (TimeLimit - spent).Ticks)),
        };

    internal void Validate()
    {
        var problems = new List<string>();
        if (Gap is not (>= 0 and < 1))
            problems.Add($"The gap is {Gap}. Give a fraction from 0 to below 1, such as 0.01 for 1%.");
        if (TimeLimit <= TimeSpan.Zero)
            problems.Add($"The time limit is {TimeLimit.TotalSeconds} s. Give a time above 0.");
        if (Threads is < 1 or > 1024)
            problems.Add($"The number of threads is {Threads}. Give 1 to 1024.");
        if (Iterations < 1)
            problems.Add($"The number of iterations is {Iterations}. Give 1 or more.");
        if (problems.Count > 0)
            throw new InputException(problems);
    }
}
