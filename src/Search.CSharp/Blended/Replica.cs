namespace PlsNetDesign.Search;

/// <summary>
/// One thread's copy of the plan that is being annealed. Most moves fail, so threads can try moves side by side and
/// then all make the few that passed, in the same order. That keeps the copies equal.
/// </summary>
internal sealed class Replica
{
    /// <summary>How often each move is made. The rest displace.</summary>
    private const double CloseShare = 0.4;
    private const double OpenShare = 0.25;
    private const double RegraftShare = 0.3;

    private readonly VehicleMove close;
    private readonly VehicleMove open;
    private readonly VehicleMove displace;

    /// <summary>Null unless the rule inTree is counted by forks.</summary>
    private readonly VehicleMove? regraft;
    private readonly Ride[] path;

    /// <summary>The dispatches that a proposal has opened so far, by their numbers where it was proposed and here.</summary>
    private readonly List<(int Proposed, int Own)> opened = [];

    public Replica(DestinationTables tables, SeededRandom random, Blend blend)
    {
        Tables = tables;
        Random = random;
        Draft = new Draft(tables) { Blend = blend };
        Inserter = new Inserter(tables, Draft, random);
        Ruin = new Ruin(tables, Draft, Inserter, random);
        close = new CloseVehicle(this);
        open = new OpenVehicle(this);
        displace = new Displace(this);
        regraft = Draft.Rules?.InTree is null ? null : new Regraft(this);
        path = new Ride[tables.Network.Terminals.Count];
    }

    public DestinationTables Tables { get; }

    public Draft Draft { get; }

    public Inserter Inserter { get; }

    public Ruin Ruin { get; }

    public SeededRandom Random { get; }

    /// <summary>Rebuilds the draft as a routing has it, or without one greedily, and returns the result.</summary>
    public Routing Load(Routing? routing)
    {
        // Under inTree the first shipment fixes the lanes for others, so the urgent go first.
        var order = Draft.Rules?.InTree is null
            ? Tables.Shipments.OrderByDescending(k => k.Load)
            : Tables.Shipments.OrderBy(k => Tables.Slack(k.Index));
        return new Loader(Tables, Draft, Inserter) { Order = [.. order.Select(k => k.Index)] }.Load(routing);
    }

    /// <summary>Tries one move. One that passes is made, or else if there are proposals, added to those.</summary>
    public void Try(Stage stage, Proposals? proposals)
    {
        DrawMove().Choose();
        Inserter.Bias.MostDetour = Draft.IsValid ? stage.MostDetour : 0;
        Draft.Guide(stage.Guidance, Random);

        var before = Draft.Cost;
        var slack = -stage.Temperature * Math.Log(1 - Random.Uniform());
        var places = Fingerprint();
        Draft.Remove(Ruin.Shipments);
        var passes =
            Ruin.Reinsert(Ruin.Shipments, before + slack)
            && Draft.CostsLessThan(before + slack)
            && Fingerprint() != places;
        if (passes && proposals is not null)
            proposals.Add(Draft, Ruin.Shipments, slack);
        Draft.Settle(passes && proposals is null);
        Ruin.Clear();
    }

    /// <summary>Makes each of the moves that still passes after those before it.</summary>
    public void Make(Proposals proposals)
    {
        Draft.Guide(default, null);
        for (var move = 0; move < proposals.Count; move++)
        {
            var limit = Draft.Cost + proposals.SlackOf(move);
            var shipments = proposals.ShipmentsOf(move);
            var fits = true;
            opened.Clear();
            Draft.Remove(shipments);
            for (var i = 0; i < shipments.Length && fits; i++)
                fits = Insert(shipments[i], proposals.PathOf(move, i));
            Draft.Settle(fits && Draft.CostsLessThan(limit));
        }
    }

    private VehicleMove DrawMove() =>
        regraft is not null && Random.Chance(RegraftShare)
            ? regraft
            : Random.Uniform() switch
            {
                < CloseShare => close,
                < CloseShare + OpenShare => open,
                _ => displace,
            };

    /// <summary>Tells whether the marked shipments have moved. A dispatch is known by its lane and its load, since one that is emptied loses its number.</summary>
    private long Fingerprint()
    {
        var sum = 0L;
        foreach (var shipment in Ruin.Shipments)
        {
            for (var leg = Draft.FirstLeg(shipment); leg >= 0; leg = Draft.Legs[leg].Next)
            {
                ref readonly var dispatch = ref Draft.Dispatches[Draft.Legs[leg].Dispatch];
                sum = unchecked(
                    sum + ((shipment + 1L) * (dispatch.Lane + 1L) * (dispatch.Load + dispatch.Earliest + 1))
                );
            }
        }
        return sum;
    }

    private bool Insert(int shipment, ReadOnlySpan<Ride> proposed)
    {
        for (var i = 0; i < proposed.Length; i++)
        {
            var dispatch = OwnNumber(proposed[i]);
            if (
                dispatch != Draft.NewDispatch
                && Draft.Rules?.Clashes(dispatch, new Traveller(shipment, proposed[i].Leg)) == true
            )
                return false;
            path[i] = proposed[i] with { Dispatch = dispatch };
        }
        if (!Draft.Insert(shipment, path.AsSpan(0, proposed.Length)))
            return false;

        for (int i = 0, leg = Draft.FirstLeg(shipment); leg >= 0; i++, leg = Draft.Legs[leg].Next)
        {
            if (path[i].Dispatch == Draft.NewDispatch)
                opened.Add((proposed[i].Dispatch, Draft.Legs[leg].Dispatch));
        }
        return true;
    }

    private int OwnNumber(in Ride ride)
    {
        foreach (var (proposed, own) in opened)
        {
            if (proposed == ride.Dispatch)
                return own;
        }

        var exists = ride.Dispatch < Draft.DispatchPool.Count && Draft.Dispatches[ride.Dispatch].Load > 0;
        return exists && Draft.Dispatches[ride.Dispatch].Lane == ride.Lane ? ride.Dispatch : Draft.NewDispatch;
    }
}
