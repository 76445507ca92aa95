using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>Where the linear relaxation cuts each lane's time.</summary>
internal static class CellCuts
{
    /// <summary>At first, a typical shipment's window spans so many cells.</summary>
    private const double CellsPerWindow = 2;
    private const int MostFirstCells = 200_000;

    /// <summary>A refinement cuts at most this share of the cells that have flow.</summary>
    private const double CutShare = 0.3;

    /// <summary>What freight that merely waits for other freight counts for, beside freight that cannot wait.</summary>
    private const double WaitingWeight = 0.05;

    /// <summary>Cuts at releases that lie some way apart, evenly spaced after the last, and at the ends of rules' windows.</summary>
    public static long[][] First(PathSpace space)
    {
        var windows = space.Shipments.Select(k => k.Deadline - k.Start).Order().ToList();
        var horizon = Math.Min(space.Period.Length - 1, space.Shipments.Max(k => k.Deadline));
        var most = Math.Max(2, Math.Min(MostFirstCells / space.Lanes.Length, 4 * space.Shipments.Length));
        var grid = Ticks.grid(
            [.. space.Shipments.Select(k => k.Start), .. space.Lanes.Select(lane => lane.Ticks + lane.Times.Transfer)]
        );
        var length = Math.Max(1 + (horizon / most), (long)(windows[windows.Count / 2] / CellsPerWindow));
        length = Ticks.stepsUp(grid, length) * grid;
        long[] even = [.. Enumerable.Range(0, (int)(horizon / length) + 1).Select(i => i * length)];
        return Array.ConvertAll(
            space.Lanes,
            lane => space.Rules?.Boundaries[lane.Index] is [_, ..] ends ? [.. even.Union(ends).Order()] : even
        );
    }

    /// <summary>The cuts that part the most freight which shares a cell but could not share a dispatch.</summary>
    public static List<Cut> Next(PathSpace space, Columns columns, Commodity[] commodities)
    {
        var visits = new List<Visit>?[columns.Count];
        Span<long> earliest = stackalloc long[space.MostNodes];
        Span<long> latest = stackalloc long[space.MostNodes];
        foreach (var commodity in commodities)
        {
            foreach (var path in commodity.Paths)
            {
                if (path.Flow < 0.02)
                    continue;
                PathTimes.Earliest(space, commodity.Shipment, path.Columns, columns, earliest);
                PathTimes.Latest(space, commodity.Shipment, path.Columns, columns, earliest, latest);
                for (var i = 0; i < path.Columns.Length; i++)
                {
                    var surcharge = 0.0;
                    foreach (ref var link in commodity.Links)
                        surcharge += link.Column == path.Columns[i] ? link.AverageSurcharge : 0;
                    ref var column = ref columns.All[path.Columns[i]];
                    var weight = path.Flow * ((column.Fixed * column.SharePerTick * commodity.Amounts[0]) + surcharge);
                    var lap = space.Period.StartOf(earliest[i]);
                    (visits[columns.At(column.Lane, column.From)] ??= []).Add(
                        new Visit(earliest[i] - lap, latest[i] - lap, weight)
                    );
                }
            }
        }

        var found = new List<(Cut Cut, double Score)>();
        for (var c = 0; c < visits.Length; c++)
        {
            if (visits[c] is { } own)
                found.Add(Best(columns.All[c].Lane, CollectionsMarshal.AsSpan(own)));
        }
        var count = (int)Math.Ceiling(CutShare * found.Count);
        return
        [
            .. found.Where(cut => cut.Score > 0).OrderByDescending(cut => cut.Score).Take(count).Select(cut => cut.Cut),
        ];
    }

    private static (Cut Cut, double Score) Best(int lane, Span<Visit> visits)
    {
        Visit[] byLatest = [.. visits];
        byLatest.AsSpan().Sort(static (a, b) => a.Latest.CompareTo(b.Latest));
        visits.Sort(static (a, b) => a.Earliest.CompareTo(b.Earliest));
        var total = byLatest.Sum(visit => visit.Weight);
        var ready = 0.0;
        var gone = 0.0;
        var next = 0;
        var best = (Cut: default(Cut), Score: 0.0);
        for (var i = 1; i < visits.Length; i++)
        {
            ready += visits[i - 1].Weight;
            var time = visits[i].Earliest;
            for (; next < byLatest.Length && byLatest[next].Latest < time; next++)
                gone += byLatest[next].Weight;
            var score = Math.Min(gone, total - ready) + (WaitingWeight * Math.Min(ready, total - ready));
            if (time > visits[i - 1].Earliest && score > best.Score)
                best = (new Cut(lane, time), score);
        }
        return best;
    }

    /// <summary>Some flow in a cell, with the times between which its path lets it leave, and what it pays there.</summary>
    private readonly record struct Visit(long Earliest, long Latest, double Weight);
}
