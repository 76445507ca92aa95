using System.Collections.Concurrent;
using System.Diagnostics;

namespace PlsNetDesign.Search;

/// <summary>One solve: what the methods work with, and all that they have found so far.</summary>
internal sealed class SolveState(
    Problem problem,
    SearchSettings settings,
    IMipSolver solver,
    Stopwatch clock,
    Replan? replan = null
)
{
    private readonly ConcurrentQueue<string> notes = new();
    private readonly ConcurrentQueue<string> warnings = new();

    public Problem Problem => problem;

    public SearchSettings Settings => settings;

    public IMipSolver Solver => solver;

    public Incumbent Incumbent { get; } = new(problem, settings.Gap, replan?.Sunk ?? 0, clock);

    /// <summary>Null unless the solve has a start. Its problem is then what that leaves to plan.</summary>
    public Replan? Replan => replan;

    /// <summary>Once there is one, the incumbent's bound holds only for a narrower problem.</summary>
    public IReadOnlyList<string> Restrictions { get; set; } =
    [.. problem.Restrictions.Union(replan?.Restrictions ?? [])];

    /// <summary>Why no plan exists or was found.</summary>
    public IReadOnlyList<string> Reasons { get; set; } = [];

    /// <summary>Whether a size limit cut short the paths that the method worked with.</summary>
    public bool PathsTruncated { get; set; } = (replan?.Whole ?? problem).Network.Truncated;

    public double? Objective { get; set; }

    public CheckedPlan? Rejected { get; set; }

    public IEnumerable<string> Notes => notes;

    /// <summary>Those of the notes that the user should act on.</summary>
    public IEnumerable<string> Warnings => warnings;

    public void Note(string note, bool isWarning = false)
    {
        if (notes.Contains(note))
            return;
        if (isWarning)
            warnings.Enqueue(note);
        notes.Enqueue(note);
    }
}
