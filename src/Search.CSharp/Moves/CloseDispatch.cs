namespace PlsNetDesign.Search;

/// <summary>Takes out all who share a dispatch with a shipment, and lets nobody open another on its lane.</summary>
internal sealed class CloseDispatch(Draft draft, Ruin ruin, Inserter inserter, SeededRandom random)
{
    private const int MostRemoved = 30;

    public void Mark(int shipment)
    {
        if (!draft.IsAboard(shipment))
            return;
        var dispatch = draft.Legs[draft.RandomLegOf(shipment, random)].Dispatch;
        ruin.MarkAboard(dispatch, MostRemoved);
        inserter.Bias.ClosedLane = draft.Dispatches[dispatch].Lane;
    }
}
