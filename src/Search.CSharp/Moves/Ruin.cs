using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>The shipments that a move takes out of a draft, and the putting back of them.</summary>
internal sealed class Ruin(PathSpace space, Draft draft, Inserter inserter, SeededRandom random)
{
    private readonly List<int> marked = [];
    private readonly bool[] isMarked = new bool[space.Shipments.Length];

    public int Count => marked.Count;

    /// <summary>In the order in which they were marked, until they are arranged.</summary>
    public Span<int> Shipments => CollectionsMarshal.AsSpan(marked);

    public bool Has(int shipment) => isMarked[shipment];

    public void Mark(int shipment)
    {
        if (!isMarked[shipment])
            marked.Add(shipment);
        isMarked[shipment] = true;
    }

    /// <summary>Marks those aboard a dispatch, until so many are marked in all.</summary>
    public void MarkAboard(int dispatch, int most)
    {
        var leg = draft.Dispatches[dispatch].FirstLeg;
        for (; leg >= 0 && marked.Count < most; leg = draft.Legs[leg].NextAboard)
            Mark(draft.Legs[leg].Shipment);
    }

    /// <summary>Ends a move.</summary>
    public void Clear()
    {
        foreach (var shipment in marked)
            isMarked[shipment] = false;
        marked.Clear();
        inserter.Bias = default;
    }

    /// <summary>At random, or heaviest first as in bin packing.</summary>
    public void Arrange(Span<int> order, bool heaviestFirst)
    {
        for (var i = 1; i < order.Length; i++)
        {
            if (heaviestFirst)
            {
                for (var j = i; j > 0 && space.Shipments[order[j]].Load > space.Shipments[order[j - 1]].Load; j--)
                    (order[j], order[j - 1]) = (order[j - 1], order[j]);
            }
            else
            {
                var j = random.Below(i + 1);
                (order[i], order[j]) = (order[j], order[i]);
            }
        }
    }

    /// <summary>
    /// Puts removed shipments back, unless the draft's cost would reach a limit. The first sees nearly the whole
    /// discount, and the last none.
    /// </summary>
    public bool Reinsert(ReadOnlySpan<int> order, double limit, OpeningDiscount discount = default)
    {
        // What the shipments that are still out must cost is set aside, so that a hopeless move ends early.
        foreach (var shipment in order)
            limit -= space.LeastCost(shipment);
        for (var i = 0; i < order.Length; i++)
        {
            var fading = discount with { Strength = discount.Strength * (order.Length - 1 - i) / order.Length };
            limit += space.LeastCost(order[i]);
            if (!inserter.Cheapest(order[i], limit - draft.Cost, fading))
                return false;
        }

        return true;
    }
}
