using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>An array that saves each item on its first edit, so that a move is undone at the cost of what it touched.</summary>
internal sealed class Journal<T>(int size)
    where T : struct
{
    private readonly T[] items = new T[size];
    private readonly T[] saved = new T[size];
    private readonly int[] touched = new int[size];
    private readonly bool[] isSaved = new bool[size];
    private int count;

    public int Length => items.Length;

    public ref readonly T this[int index] => ref items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Edit(int index)
    {
        if (!isSaved[index])
        {
            isSaved[index] = true;
            saved[count] = items[index];
            touched[count++] = index;
        }

        return ref items[index];
    }

    public void Commit()
    {
        while (count > 0)
            isSaved[touched[--count]] = false;
    }

    public void Undo()
    {
        for (var i = 0; i < count; i++)
            items[touched[i]] = saved[i];
        Commit();
    }
}
