using System.Numerics;
using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>The price of every slot, and the subgradient steps that move them.</summary>
internal sealed class Prices : IDualKind
{
    /// <summary>The share of its last direction that a step keeps.</summary>
    public const float Momentum = 0.85f;

    /// <summary>How fast a slot's activity, the running mean of its subgradient's size, forgets.</summary>
    public const float ActivityDecay = 0.006f;

    /// <summary>The activity that a slot starts a round with.</summary>
    private const float FirstActivity = 0.003f;

    /// <summary>Keeps the steps of a slot that has long been still from growing without limit.</summary>
    public const float LeastActivity = 0.0005f;

    /// <summary>The factor on the highest price on a lane whose dispatches or vehicles are counted.</summary>
    private const float CountedCeiling = 2f;

    /// <summary>On a lane with a limit, room is worth what a detour costs. A price may reach so many times the shipment's cost alone.</summary>
    private const float LimitedCeiling = 10f;

    /// <summary>The price of a slot that the branch forbids.</summary>
    private const float Prohibitive = 1e35f;

    /// <summary>What the leg would be charged alone, which scales its steps.</summary>
    private readonly float[] scale;

    /// <summary>No higher price can help. Without rules, it is the charge alone.</summary>
    private readonly float[] ceiling;

    /// <summary>What the leg adds to any cell's charge: no lower price can help, and the path search relies on it.</summary>
    private readonly float[] least;
    private readonly float[] direction;
    private readonly float[] activity;

    /// <summary>Takes a copy of some prices, which are by slot of the relaxation's present cells.</summary>
    public Prices(PathGraph graph, Relaxation relaxation, float[] start)
    {
        var cells = relaxation.Cells;
        var length = cells.Slots + Vector<float>.Count;
        Current = new float[length];
        Excess = new float[length];
        direction = new float[length];
        scale = new float[length];
        ceiling = new float[length];
        activity = new float[length];
        least = new float[length];
        Array.Fill(activity, FirstActivity);
        foreach (var leg in graph.Legs)
        {
            var floor = relaxation.Floors[leg.Lane.Index];

            // Rounded down, since a light cell's price must not exceed what the leg would really be charged.
            var flattest = floor.LeastPrice(leg.Shipment.LeastLoadOn(leg.Lane));
            var alone = Math.Max(flattest, float.BitDecrement((float)floor.Curve.Price(leg.Load)));

            // A cell that pays for its dispatches or vehicles needs more than the tariff.
            var isLimited = floor.MostLoad < Ticks.Endless;
            var unit = alone * (!isLimited && graph.Rules?.Counts(leg.Lane.Index) == true ? CountedCeiling : 1);
            var highest = isLimited ? unit + (LimitedCeiling * (float)graph.Network.CostAloneOf(leg.Shipment)) : unit;
            var fitsLight = leg.Load <= floor.LightLoad;
            for (var slot = cells.FirstSlot[leg.Index]; slot < cells.FirstSlot[leg.Index + 1]; slot++)
            {
                var isLight = relaxation.IsLight[cells.CellOf(leg.Index, slot)];
                scale[slot] = isLight ? 0 : unit;
                ceiling[slot] =
                    !isLight ? highest
                    : fitsLight ? alone
                    : Prohibitive;
                least[slot] = flattest;
                Current[slot] =
                    isLight || leg.Load > floor.MostLoad ? ceiling[slot] : Math.Clamp(start[slot], flattest, highest);
            }
        }
        Average = (float[])Current.Clone();
    }

    public float[] Current { get; }

    /// <summary>A moving average of the prices. The steps zigzag, so it gives the better bound.</summary>
    public float[] Average { get; }

    /// <summary>The subgradient for the next step, which clears it.</summary>
    public float[] Excess { get; }

    public Duals WithCurrent(Duals duals) => duals with { Prices = Current };

    public Duals WithAverage(Duals duals) => duals with { Prices = Average };

    /// <summary>Whether the slot costs what its shipment would be charged alone.</summary>
    public bool IsAtCeiling(int slot) => Current[slot] == ceiling[slot];

    /// <summary>
    /// Moves every price along its smoothed subgradient. A slot that is seldom out of balance takes longer steps
    /// than one that zigzags, which is what lets one schedule suit all instances.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)] // Vector<T> code is not compiled ahead of time.
    public void Step(double length, float averaging)
    {
        // Left to decay, values would become denormal numbers, which are very slow.
        var negligible = new Vector<float>(1e-4f);
        for (var i = 0; i + Vector<float>.Count <= Current.Length; i += Vector<float>.Count)
        {
            var excess = new Vector<float>(Excess, i);
            var top = new Vector<float>(ceiling, i);
            var bottom = new Vector<float>(least, i);
            var heading = (new Vector<float>(direction, i) * Momentum) + (excess * (1 - Momentum));
            heading &= Vector.GreaterThan<float>(Vector.Abs(heading), negligible);
            var busy = new Vector<float>(activity, i);
            busy += (Vector.Abs(excess) + negligible - busy) * ActivityDecay;

            var unit = new Vector<float>(scale, i);
            var move = heading * unit * (float)length / Vector.SquareRoot(busy + new Vector<float>(LeastActivity));
            var price = Vector.ClampNative(new Vector<float>(Current, i) + move, bottom, top);
            var lag = new Vector<float>(Average, i) - price;
            lag &= Vector.GreaterThan<float>(Vector.Abs(lag), unit * 1e-7f);

            heading.CopyTo(direction, i);
            busy.CopyTo(activity, i);
            price.CopyTo(Current, i);
            Vector.MaxNative(price + (lag * (1 - averaging)), bottom).CopyTo(Average, i);
            Vector<float>.Zero.CopyTo(Excess, i);
        }
    }
}
