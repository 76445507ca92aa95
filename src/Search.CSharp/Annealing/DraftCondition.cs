namespace PlsNetDesign.Search;

/// <summary>
/// A part of a draft's cost beside the tariffs and the handling. The draft tells it of every change, and commits and
/// undoes it with its other journals.
/// </summary>
internal abstract class DraftCondition : IJournal
{
    /// <summary>Whether its cost depends on when dispatches leave.</summary>
    public virtual bool FollowsTimes => false;

    /// <summary>Its cost, where some share of the vehicles' charges is blended away.</summary>
    public abstract double Cost(double blend);

    /// <summary>Notes that a leg has joined its dispatch, or with a sign of -1 has left it.</summary>
    public virtual void Reload(in DraftLeg leg, int sign, long billedBefore) { }

    /// <summary>Notes that a dispatch has other shipments or another earliest departure.</summary>
    public virtual void Retime(int dispatch) { }

    /// <summary>An estimate of what it costs if a shipment that joins a dispatch. It is ready at a time that counts as the dispatch's do.</summary>
    public virtual double OfJoining(int dispatch, in Traveller traveller, long ready, long billed) => 0;

    /// <summary>Comes before each move. With a random source, it may go by the bound's duals in its estimates.</summary>
    public virtual void Guide(Guidance guidance, SeededRandom? random) { }

    /// <summary>Comes every quarter sweep of the shipments, between moves. It is urgent when a valid plan is needed soon.</summary>
    public virtual void Reweigh(Guidance guidance, bool isUrgent) { }

    /// <summary>Makes an estimated cost exact, unless it would then rise by at least a limit.</summary>
    public virtual void Correct(double limit) { }

    /// <summary>Adds the committed cost up afresh, which clears the drift of many small edits.</summary>
    public abstract void Recount();

    public abstract void Commit();

    public abstract void Undo();
}
