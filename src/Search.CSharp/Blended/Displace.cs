namespace PlsNetDesign.Search;

/// <summary>Takes out one shipment, and a few that are in its way on dispatches which it could use.</summary>
internal sealed class Displace(Replica replica) : VehicleMove(replica)
{
    private const int Choices = 3;
    private const int MostOthers = 5;

    /// <summary>How often the next to be displaced is in the way of the last, and not of the first.</summary>
    private const double ChainChance = 0.5;

    public override void Choose()
    {
        var shipment = Random.Below(Tables.Shipments.Length);
        Ruin.Mark(shipment);
        for (var others = Random.Below(MostOthers + 1); others > 0 && Draft.IsAboard(shipment); others--)
        {
            if (!TryAlternative(Draft.RandomLegOf(shipment, Random), Choices, out var stretch))
                continue;
            var dispatch = RandomDispatchIn(stretch);
            if (dispatch < 0)
                continue;

            var other = Draft.Legs[RandomAboard(dispatch)].Shipment;
            Ruin.Mark(other);
            shipment = Random.Chance(ChainChance) ? other : shipment;
        }
    }
}
