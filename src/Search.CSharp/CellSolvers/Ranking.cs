using System.Numerics;
using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>What a member would pay its cell.</summary>
internal struct Offer
{
    public long Load;
    public double Price;

    /// <summary>The price of each tick. <see cref="Ranking"/> fills it in.</summary>
    public double Ratio;
    public int Slot;

    public int Leg;
}

/// <summary>A cell's offers from the highest ratio down, with running totals.</summary>
internal sealed class Ranking(int mostOffers)
{
    private const int MostOffersCounted = 128;

    private readonly int[] keys = new int[mostOffers + Vector<int>.Count];
    private readonly double[] ratios = new double[mostOffers];
    private readonly long[] loads = new long[mostOffers + 1];
    private readonly double[] prices = new double[mostOffers + 1];

    // Successive queries have answers close together, so each goes on from the last.
    private int above;
    private int within;

    public Offer[] Offers { get; } = new Offer[mostOffers];

    public int Count { get; private set; }

    /// <summary>The load of the first offers.</summary>
    public long LoadOf(int count) => loads[count];

    /// <summary>The price of the first offers.</summary>
    public double PriceOf(int count) => prices[count];

    /// <summary>How many offers beat a rate.</summary>
    public int CountAbove(double rate)
    {
        var count = above;
        while (count < Count && Offers[count].Ratio > rate)
            count++;
        while (count > 0 && Offers[count - 1].Ratio <= rate)
            count--;
        return above = count;
    }

    /// <summary>How many of the first offers fit in a load.</summary>
    public int CountWithin(long load)
    {
        var count = within;
        while (count < Count && loads[count + 1] <= load)
            count++;
        while (loads[count] > load)
            count--;
        return within = count;
    }

    public void Sort(ReadOnlySpan<Offer> offers)
    {
        Count = offers.Length;
        above = offers.Length;
        within = 0;
        PlaceRoughly(offers);
        var sorted = Offers.AsSpan(0, Count);
        for (var i = 1; i < sorted.Length; i++)
        {
            for (var j = i; j > 0 && sorted[j - 1].Ratio < sorted[j].Ratio; j--)
                (sorted[j - 1], sorted[j]) = (sorted[j], sorted[j - 1]);
        }

        for (var i = 0; i < sorted.Length; i++)
        {
            loads[i + 1] = loads[i] + sorted[i].Load;
            prices[i + 1] = prices[i] + sorted[i].Price;
        }
    }

    /// <summary>
    /// Orders by the leading bits of the ratios, with an offer's index in the rest of its key. For a few offers,
    /// counting the higher keys in SIMD beats the library's sort, since it has no branch to mispredict.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)] // Vector<T> code is not compiled ahead of time.
    private void PlaceRoughly(ReadOnlySpan<Offer> offers)
    {
        var indexMask = (int)BitOperations.RoundUpToPowerOf2((uint)offers.Length) - 1;
        for (var i = 0; i < offers.Length; i++)
        {
            ratios[i] = offers[i].Price / offers[i].Load;
            keys[i] = (BitConverter.SingleToInt32Bits((float)ratios[i]) & ~indexMask) | i;
        }

        Vector<int>.Zero.CopyTo(keys, offers.Length);
        var isFew = offers.Length <= MostOffersCounted;
        if (!isFew)
            keys.AsSpan(0, offers.Length).Sort();
        for (var i = 0; i < offers.Length; i++)
        {
            ref var placed = ref Offers[isFew ? CountHigher(keys[i]) : offers.Length - 1 - i];
            placed = offers[keys[i] & indexMask];
            placed.Ratio = ratios[keys[i] & indexMask];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)] // Vector<T> code is not compiled ahead of time.
    private int CountHigher(int key)
    {
        var higher = Vector<int>.Zero;
        var own = new Vector<int>(key);
        for (var i = 0; i < Count; i += Vector<int>.Count)
            higher -= Vector.GreaterThan(new Vector<int>(keys, i), own);
        return Vector.Sum(higher);
    }
}
