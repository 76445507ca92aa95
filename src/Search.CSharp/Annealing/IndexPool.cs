namespace PlsNetDesign.Search;

/// <summary>
/// Hands out indices from 1 up, into journals that grow with it. An index that a move releases is only reused after the
/// move, so undoing the move need only reset a count.
/// </summary>
internal sealed class IndexPool(List<IJournal> journals) : IJournal
{
    private readonly List<Action<int>> resizers = [];
    private readonly List<int> released = [];
    private int[] spare = [];
    private int spareCount;
    private int committedSpareCount;

    /// <summary>The first index that has never been handed out.</summary>
    private int fresh = 1;
    private int committedFresh = 1;
    private int capacity = 64;

    /// <summary>No index that has been handed out is as high.</summary>
    public int Count => fresh;

    /// <summary>A journal with some items for each index, which joins the draft's journals.</summary>
    public Journal<T> NewJournal<T>(int width = 1)
        where T : struct
    {
        var journal = new Journal<T>(capacity * width);
        journals.Add(journal);
        resizers.Add(size => journal.Resize(size * width));
        return journal;
    }

    /// <summary>Makes sure that so many more indices can be taken without the journals moving.</summary>
    public void Reserve(int count)
    {
        if (fresh + count > capacity)
            Grow(count);
    }

    public int Take() => spareCount > 0 ? spare[--spareCount] : fresh++;

    public void Release(int index) => released.Add(index);

    public void Commit()
    {
        if (spareCount + released.Count > spare.Length)
            Array.Resize(ref spare, capacity);
        foreach (var index in released)
            spare[spareCount++] = index;
        released.Clear();
        committedSpareCount = spareCount;
        committedFresh = fresh;
    }

    public void Undo()
    {
        released.Clear();
        spareCount = committedSpareCount;
        fresh = committedFresh;
    }

    private void Grow(int count)
    {
        capacity = (fresh + count) * 3 / 2;
        foreach (var resize in resizers)
            resize(capacity);
    }
}
