namespace PlsNetDesign.Reports;

/// <summary>Where to draw terminals: by their coordinates if all have them, else so that distances follow travel times.</summary>
internal static class MapLayout
{
    /// <summary>The layout is quadratic in the terminals; more than this stay on a circle.</summary>
    private const int MostPlaced = 400;

    private const int Sweeps = 150;

    public static bool HasCoordinates(IEnumerable<Terminal> terminals) =>
        terminals.All(t => t.Spec is { Lat: not null, Lon: not null });

    /// <summary>In any scale, with y downwards.</summary>
    public static (double X, double Y)[] Of(Network[] networks, IReadOnlyList<Terminal> terminals)
    {
        double Angle(int i) => Math.Tau * i / terminals.Count;
        if (HasCoordinates(terminals))
        {
            var squeeze = Math.Cos((terminals.Average(t => t.Spec.Lat) ?? 0) * Math.PI / 180);
            return [.. terminals.Select(t => (t.Spec.Lon!.Value * squeeze, -t.Spec.Lat!.Value))];
        }

        (double X, double Y)[] places = [.. terminals.Select((_, i) => (Math.Cos(Angle(i)), Math.Sin(Angle(i))))];
        var network = Array.Find(networks, own => terminals.All(t => own.Graph.TerminalById.ContainsKey(t.Id)));
        if (network is not null && terminals.Count is > 2 and <= MostPlaced)
            Relax(places, Separations(network, [.. terminals.Select(t => network.Terminal(t.Id))]));
        return places;
    }

    /// <summary>Travel times the quicker way round, the longest being 1. Their square roots keep close terminals apart.</summary>
    private static double[,] Separations(Network network, IReadOnlyList<Terminal> terminals)
    {
        var times = terminals
            .Select(t =>
                network.Graph.Distances(t, Microsoft.FSharp.Core.FuncConvert.FromFunc((Lane lane) => lane.Ticks))
            )
            .ToList();
        double longest = times.SelectMany(row => row).Where(time => time < Ticks.Endless).Append(1).Max();
        var separations = new double[terminals.Count, terminals.Count];
        for (var i = 0; i < terminals.Count; i++)
        {
            for (var j = 0; j < terminals.Count; j++)
                separations[i, j] = Math.Sqrt(
                    Math.Clamp(Math.Min(times[i][terminals[j].Index], times[j][terminals[i].Index]) / longest, 0.001, 1)
                );
        }

        return separations;
    }

    /// <summary>Stress majorisation: each terminal moves to the mean of where the others would have it, near ones counting most.</summary>
    private static void Relax((double X, double Y)[] places, double[,] separations)
    {
        for (var move = 0; move < Sweeps * places.Length; move++)
        {
            var i = move % places.Length;
            var x = 0.0;
            var y = 0.0;
            var total = 0.0;
            for (var j = 0; j < places.Length; j++)
            {
                var dx = places[i].X - places[j].X;
                var dy = places[i].Y - places[j].Y;
                var stretch = separations[i, j] / Math.Max(1e-9, double.Hypot(dx, dy));
                var weight = i == j ? 0 : 1 / (separations[i, j] * separations[i, j]);
                x += weight * (places[j].X + (stretch * dx));
                y += weight * (places[j].Y + (stretch * dy));
                total += weight;
            }
            places[i] = (x / total, y / total);
        }
    }
}
