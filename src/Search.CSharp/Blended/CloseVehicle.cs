namespace PlsNetDesign.Search;

/// <summary>Empties a lightly loaded vehicle, so that its freight looks for spare capacity elsewhere.</summary>
internal sealed class CloseVehicle(Replica replica) : VehicleMove(replica)
{
    /// <summary>The lightest of so many dispatches is emptied.</summary>
    private const int Draws = 5;
    private const int MostRemoved = 30;

    /// <summary>How often its freight may not open another dispatch on the same lane.</summary>
    private const double ClosingChance = 0.6;
    private const double HeaviestFirstChance = 0.7;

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
