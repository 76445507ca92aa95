using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>Moves that passed the annealer's test on one copy of a draft, written down to be made on every copy.</summary>
internal sealed class Proposals
{
    /// <summary>For each move: its shipments' place in <see cref="shipments"/>, and how much it may add to the cost.</summary>
    private readonly List<(int First, int End, double Slack)> moves = [];
    private readonly List<int> shipments = [];

    /// <summary>By place in <see cref="shipments"/>, and one more: where its rides start.</summary>
    private readonly List<int> firstRide = [0];
    private readonly List<Ride> rides = [];

    public int Count => moves.Count;

    public void Clear()
    {
        moves.Clear();
        shipments.Clear();
        rides.Clear();
        CollectionsMarshal.SetCount(firstRide, 1);
    }

    /// <summary>Notes the paths that some shipments have in a draft, before it undoes their move.</summary>
    public void Add(Draft draft, ReadOnlySpan<int> moved, double slack)
    {
        moves.Add((shipments.Count, shipments.Count + moved.Length, slack));
        foreach (var shipment in moved)
        {
            for (var index = draft.FirstLeg(shipment); index >= 0; index = draft.Legs[index].Next)
                rides.Add(draft.RideOf(draft.Legs[index]));
            shipments.Add(shipment);
            firstRide.Add(rides.Count);
        }
    }

    public double SlackOf(int move) => moves[move].Slack;

    public ReadOnlySpan<int> ShipmentsOf(int move) =>
        CollectionsMarshal.AsSpan(shipments)[moves[move].First..moves[move].End];

    /// <summary>The path of one of a move's shipments. Its dispatches are numbered as in the draft that proposed it.</summary>
    public ReadOnlySpan<Ride> PathOf(int move, int position)
    {
        var place = moves[move].First + position;
        return CollectionsMarshal.AsSpan(rides)[firstRide[place]..firstRide[place + 1]];
    }
}
