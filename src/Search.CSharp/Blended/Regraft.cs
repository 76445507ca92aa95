namespace PlsNetDesign.Search;

/// <summary>
/// Takes out all that leaves one terminal for one destination. Under the rule inTree, that freight can only change its
/// lane together.
/// </summary>
internal sealed class Regraft(Replica replica) : VehicleMove(replica)
{
    /// <summary>While the rule is broken, so many shipments are tried for a fork that breaks it.</summary>
    private const int Draws = 50;

    /// <summary>A fork with more freight is left alone, unless it breaks the rule.</summary>
    private const int MostRemoved = 40;

    public override void Choose()
    {
        var shipment = -1;
        var lane = -1;
        var isBroken = false;
        for (var draws = Draft.IsValid ? 1 : Draws; draws > 0 && !isBroken; draws--)
        {
            var drawn = Random.Below(Tables.Shipments.Length);
            if (!Draft.IsAboard(drawn))
                continue;
            shipment = drawn;
            lane = Draft.Dispatches[Draft.Legs[Draft.RandomLegOf(shipment, Random)].Dispatch].Lane;
            isBroken = Draft.Rules!.InTree!.IsBroken(shipment, lane);
        }
        if (shipment < 0)
            return;

        foreach (var exit in Tables.Network.Graph.Out[Tables.Lanes[lane].From.Index])
            MarkBoundFor(Tables.Shipments[shipment].To, exit.Index);
        if (Ruin.Count > MostRemoved && !isBroken)
            Ruin.Clear();

        // The first chooses the lane for all, so it is best the one with the least time.
        Ruin.Arrange(Ruin.Shipments, heaviestFirst: false);
        if (isBroken)
            Ruin.Shipments.Sort((a, b) => Tables.Slack(a).CompareTo(Tables.Slack(b)));
    }

    private void MarkBoundFor(Terminal destination, int lane)
    {
        for (var d = Draft.FirstOnLane(lane); d >= 0; d = Draft.Dispatches[d].NextOnLane)
        {
            for (var leg = Draft.Dispatches[d].FirstLeg; leg >= 0; leg = Draft.Legs[leg].NextAboard)
            {
                if (Tables.Shipments[Draft.Legs[leg].Shipment].To == destination)
                    Ruin.Mark(Draft.Legs[leg].Shipment);
            }
        }
    }
}
