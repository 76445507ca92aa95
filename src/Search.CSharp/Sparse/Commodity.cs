using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>
/// Freight that flows as one in the linear relaxation: a shipment, or several with one origin, destination and window
/// whose costs all go by size. It keeps a few paths with fractional flows, and a link to each column that they use.
/// </summary>
internal sealed class Commodity(Shipment shipment, double[] amounts, bool isMerged)
{
    private readonly List<Link> links = [];

    /// <summary>It stands for all members in everything but size.</summary>
    public Shipment Shipment => shipment;

    /// <summary>In ticks: the size, and then each other measure.</summary>
    public double[] Amounts => amounts;

    public bool IsMerged => isMerged;

    public List<FlowPath> Paths { get; } = [];

    public Span<Link> Links => CollectionsMarshal.AsSpan(links);

    public static Commodity[] Of(DestinationTables tables)
    {
        var graph = tables.Network.Graph;
        var smallestVehicle = tables.Curves.OfType<Curve>().Select(curve => curve.Top).DefaultIfEmpty().Min();
        bool StandsAlone(Shipment k) =>
            tables.HasOwnTable(k)
            || k.Limits.Barred is not null
            || k.CanBeOutsourced
            || k.LateRate > 0
            || k.Load > smallestVehicle
            || graph.Measures.Length > 0
            || tables.Rules?.Items.Legs > 0;

        // Those with one destination are neighbours, since they share a table.
        return
        [
            .. tables
                .Shipments.GroupBy(k => (k.From.Index, k.To.Index, k.Start, k.Deadline, StandsAlone(k) ? k.Index : -1))
                .Select(alike => new Commodity(
                    alike.First(),
                    [alike.Sum(k => k.Size * Ticks.PerUnit), .. alike.First().Amounts.Select(amount => (double)amount)],
                    alike.Count() > 1
                ))
                .OrderBy(commodity => commodity.Shipment.To.Index),
        ];
    }

    public void Add(Link link) => links.Add(link);

    public void KeepLinks(int count) => CollectionsMarshal.SetCount(links, count);
}

/// <summary>The row "vehicles needed × flow ≤ the column's vehicles" of one commodity, whose multiplier is its surcharge.</summary>
internal struct Link
{
    public int Column;

    /// <summary>How many of the commodity's paths use the column.</summary>
    public short Paths;

    /// <summary>The vehicles that the commodity needs by itself, at least.</summary>
    public short Need;
    public float Flow;
    public float Surcharge;
    public float AverageSurcharge;

    /// <summary>The weight of the row's quadratic penalty.</summary>
    public float Penalty;
}

/// <summary>A commodity's columns from its origin on, or none if it is outsourced.</summary>
internal struct FlowPath
{
    public int[] Columns;
    public double Flow;

    /// <summary>Handling, lateness, outsourcing, and the cost lines' rates.</summary>
    public double Cost;

    /// <summary>How many searches ago it last had flow.</summary>
    public int Idle;
}
