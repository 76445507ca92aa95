namespace PlsNetDesign.Search;

/// <summary>Empties a lightly loaded vehicle, so that its freight looks for spare capacity elsewhere.</summary>
internal sealed class CloseVehicle(Replica replica) : VehicleMove(replica)
{
    private static readonly int Draws = (int)Tune.Get("DRAWS", 5);
    private static readonly int MostRemoved = (int)Tune.Get("CMOST", 30);
    private static readonly double ClosingChance = Tune.Get("CLOSING", 0.8);
    private static readonly double HeaviestFirstChance = Tune.Get("HEAVY", 0.9);

    public override void Choose()
    {
        var dispatch = LightDispatch(Draws);
        if (dispatch < 0)
            return;

        MarkLoad(dispatch, LastVehicleLoad(dispatch), MostRemoved);
        if (Random.Chance(ClosingChance))
            Inserter.Bias.ClosedLane = Draft.Dispatches[dispatch].Lane;
        Ruin.Arrange(Ruin.Shipments, Random.Chance(HeaviestFirstChance));
    }
}
