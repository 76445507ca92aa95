using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>
/// The vehicle variables of the linear relaxation. Each lane's time is cut into cells, and a cell has one column for
/// each of its lane's cost lines. A lane's columns are consecutive, cell by cell. In a repeating plan the cells cover one period.
/// </summary>
internal sealed class Columns
{
    private readonly Period period;

    public Columns(CostLine[][] lines, long[][] cuts, Period period)
    {
        this.period = period;
        Lines = lines;
        Cuts = cuts;
        FirstOfLane = new int[cuts.Length + 1];
        for (var lane = 0; lane < cuts.Length; lane++)
            FirstOfLane[lane + 1] = FirstOfLane[lane] + (cuts[lane].Length * lines[lane].Length);
        All = new Column[FirstOfLane[^1]];
        for (int lane = 0, index = 0; lane < cuts.Length; lane++)
        {
            for (var cell = 0; cell < cuts[lane].Length; cell++)
            {
                var until = cell + 1 < cuts[lane].Length ? cuts[lane][cell + 1] : period.Length;
                foreach (var line in lines[lane])
                    All[index++] = new Column(lane, cuts[lane][cell], until, line.Fixed, line.Rate, 1 / line.Capacity);
            }
        }
    }

    /// <summary>By lane.</summary>
    public CostLine[][] Lines { get; }

    /// <summary>By lane: when each of its cells starts. The first starts at 0.</summary>
    public long[][] Cuts { get; }

    /// <summary>By lane, and one more: its first column.</summary>
    public int[] FirstOfLane { get; }

    public Column[] All { get; }

    public int Count => All.Length;

    /// <summary>The first column of the cell that holds a phase.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(int lane, long time)
    {
        var starts = Cuts[lane];
        var cell = 0;
        for (var count = starts.Length; count > 1; count -= count / 2)
            cell += starts[cell + (count / 2)] <= time ? count / 2 : 0;
        return FirstOfLane[lane] + (cell * Lines[lane].Length);
    }

    /// <summary>The column that has the same cost line as one of other cells, in the cell that holds a time.</summary>
    public int Like(Columns other, int column, long time)
    {
        var lane = other.All[column].Lane;
        return At(lane, period.PhaseOf(time)) + ((column - other.FirstOfLane[lane]) % Lines[lane].Length);
    }

    public Columns Refined(IEnumerable<Cut> more)
    {
        var finer = (long[][])Cuts.Clone();
        foreach (var onLane in more.GroupBy(cut => cut.Lane, cut => cut.Time))
            finer[onLane.Key] = [.. finer[onLane.Key].Union(onLane).Order()];
        return new Columns(Lines, finer, period);
    }
}

/// <summary>A cost line in the cell from one time until just before another. A tick of load takes some share of its vehicle.</summary>
internal readonly record struct Column(int Lane, long From, long Until, double Fixed, double Rate, double SharePerTick);
