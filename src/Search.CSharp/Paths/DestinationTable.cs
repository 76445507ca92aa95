namespace PlsNetDesign.Search;

/// <summary>
/// The steps towards one destination. Their costs are for a tick of size, and their latest departures count back from
/// the deadline and ignore opening hours. A node's steps are consecutive, the cheapest way on coming first.
/// </summary>
internal sealed class DestinationTable
{
    /// <summary>By node: the least cost from there at the present rates.</summary>
    private readonly double[] costs;

    /// <summary>By lane. Empty for a small table, such as that of a few listed paths.</summary>
    private float[] detours = [];

    public DestinationTable(Step[] steps, int nodes)
    {
        Steps = [.. steps.OrderBy(step => step.From)];
        costs = new double[nodes];
        FirstOut = new int[nodes + 1];
        foreach (var step in Steps)
            FirstOut[step.From + 1]++;
        for (var node = 0; node < nodes; node++)
            FirstOut[node + 1] += FirstOut[node];

        var latest = new long[nodes];
        Array.Fill(latest, -Ticks.Endless);
        latest[Step.Destination] = 0;
        for (var changed = true; changed; )
        {
            changed = false;
            foreach (ref var step in Steps.AsSpan())
            {
                step.Closes = Math.Max(-Ticks.Endless, latest[step.To] - step.Travel);
                changed |= step.Closes > latest[step.From];
                latest[step.From] = Math.Max(latest[step.From], step.Closes);
            }
        }
    }

    private DestinationTable(DestinationTable other)
    {
        Steps = [.. other.Steps];
        FirstOut = other.FirstOut;
        costs = [.. other.costs];
        detours = other.detours;
    }

    public Step[] Steps { get; }

    /// <summary>For each node and one more: its first step.</summary>
    public int[] FirstOut { get; }

    public double CostFrom(int node) => costs[node];

    public float Detour(int lane) => detours.Length == 0 ? 0 : detours[lane];

    public DestinationTable Copy() => new(this);

    /// <summary>Bellman and Ford's algorithm, which needs few sweeps since nodes are numbered from the destination outwards.</summary>
    public void Reprice(double[] rates)
    {
        Array.Fill(costs, double.PositiveInfinity);
        costs[Step.Destination] = 0;
        for (var changed = true; changed; )
        {
            changed = false;
            foreach (ref var step in Steps.AsSpan())
            {
                step.Flattest = rates[step.Lane];
                step.CostToGo = costs[step.To];
                if (step.CostFromHere < costs[step.From])
                {
                    costs[step.From] = step.CostFromHere;
                    changed = true;
                }
            }
        }

        // The order changes little, which suits an insertion sort.
        for (var s = 1; s < Steps.Length; s++)
        {
            for (var i = s; i > FirstOut[Steps[s].From] && Steps[i].CostFromHere < Steps[i - 1].CostFromHere; i--)
                (Steps[i], Steps[i - 1]) = (Steps[i - 1], Steps[i]);
        }
    }

    /// <summary>Notes what each step adds to the cheapest way on at the present rates. The fastest way on counts as no detour.</summary>
    public void NoteDetours(int lanes)
    {
        detours = new float[Steps.Length * 16 < lanes ? 0 : lanes];
        Array.Fill(detours, float.PositiveInfinity);
        for (var node = 0; node < costs.Length; node++)
        {
            var own = Steps.AsSpan(FirstOut[node]..FirstOut[node + 1]);
            var latest = long.MinValue;
            foreach (var step in own)
                latest = Math.Max(latest, step.Closes);
            foreach (ref var step in own)
            {
                var detour = (float)(step.CostFromHere - costs[node]);
                step.Detour = step.Closes == latest ? 0 : detour;
                if (detours.Length > 0)
                    detours[step.Lane] = detour;
            }
        }
    }
}
