namespace PlsNetDesign.Search;

/// <summary>Takes out one shipment, and a few that are in its way on dispatches which it could use.</summary>
internal sealed class Displace(Replica replica) : VehicleMove(replica)
{
    private static readonly int Choices = (int)Tune.Get("DCHOICES", 3);
    private static readonly int MostOthers = (int)Tune.Get("DMOST", 3);
    private static readonly double ChainChance = Tune.Get("CHAIN", 0.5);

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
