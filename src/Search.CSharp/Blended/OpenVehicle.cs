namespace PlsNetDesign.Search;

/// <summary>
/// Offers a free vehicle to the freight that leaves a terminal at about one time. A vehicle only pays once it is
/// shared, so no shipment would open it alone.
/// </summary>
internal sealed class OpenVehicle(Replica replica) : VehicleMove(replica)
{
    /// <summary>The vehicle runs on one of so many best lanes for a shipment in a light dispatch.</summary>
    private const int Choices = 4;
    private const int MostRemoved = 12;
    private const int DispatchesScanned = 4;

    /// <summary>How often all that the light dispatch has in its last vehicle is taken out.</summary>
    private const double SwappingChance = 0.2;
    private const int Draws = 2;

    public override void Choose()
    {
        var dispatch = LightDispatch(Draws);
        if (dispatch < 0)
            return;
        var seed = RandomAboard(dispatch);
        if (!TryAlternative(seed, Choices, out var stretch))
            return;

        Ruin.Mark(Draft.Legs[seed].Shipment);
        Inserter.Bias.FreeLane = stretch.Lane;
        var spare = Capacity(stretch.Lane) - Tables.Shipments[Draft.Legs[seed].Shipment].Load;
        if (Random.Chance(SwappingChance))
            MarkLoad(dispatch, LastVehicleLoad(dispatch), MostRemoved);
        else
            MarkGainers(dispatch, stretch.Lane, ref spare);

        var exits = Tables.Network.Graph.Out[Tables.Lanes[stretch.Lane].From.Index];
        for (var i = 0; i < DispatchesScanned && spare > 0; i++)
        {
            var other = RandomDispatchIn(stretch with { Lane = exits[Random.Below(exits.Length)].Index });
            if (other >= 0)
                MarkGainers(other, stretch.Lane, ref spare);
        }
        Ruin.Arrange(Ruin.Shipments[1..], heaviestFirst: true);
    }

    /// <summary>Marks those aboard a dispatch whose way on is longer than it would be by a lane.</summary>
    private void MarkGainers(int dispatch, int lane, ref long spare)
    {
        var leg = Draft.Dispatches[dispatch].FirstLeg;
        for (; leg >= 0 && Ruin.Count < MostRemoved; leg = Draft.Legs[leg].NextAboard)
        {
            var shipment = Draft.Legs[leg].Shipment;
            var gain = -Tables.Detour(shipment, lane);
            for (var later = leg; later >= 0; later = Draft.Legs[later].Next)
                gain += Tables.Detour(shipment, Draft.Dispatches[Draft.Legs[later].Dispatch].Lane);
            if (gain > 0 && Tables.Shipments[shipment].Load <= spare && !Ruin.Has(shipment))
            {
                Ruin.Mark(shipment);
                spare -= Tables.Shipments[shipment].Load;
            }
        }
    }
}
