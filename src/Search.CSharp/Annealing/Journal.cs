using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>State whose edits since the last commit can be undone.</summary>
internal interface IJournal
{
    void Commit();

    void Undo();
}

/// <summary>An array that saves each item on its first edit, so that a move is undone at the cost of what it touched.</summary>
internal sealed class Journal<T>(int size) : IJournal
    where T : struct
{
    private T[] items = new T[size];
    private bool[] isSaved = new bool[size];
    private (int Index, T Item)[] saved = new (int, T)[16];
    private int count;

    public int Length => items.Length;

    public ref readonly T this[int index] => ref items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Edit(int index)
    {
        if (!isSaved[index])
            Save(index);
        return ref items[index];
    }

    /// <summary>References to items are stale afterwards.</summary>
    public void Resize(int size)
    {
        Array.Resize(ref items, size);
        Array.Resize(ref isSaved, size);
    }

    public void Commit()
    {
        while (count > 0)
            isSaved[saved[--count].Index] = false;
    }

    public void Undo()
    {
        foreach (ref readonly var entry in saved.AsSpan(0, count))
        {
            items[entry.Index] = entry.Item;
            isSaved[entry.Index] = false;
        }
        count = 0;
    }

    private void Save(int index)
    {
        if (count == saved.Length)
            Array.Resize(ref saved, 2 * count);
        isSaved[index] = true;
        ref var entry = ref saved[count++];
        entry.Index = index;
        entry.Item = items[index];
    }
}
