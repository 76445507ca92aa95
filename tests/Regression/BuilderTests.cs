namespace PlsNetDesign.Regression;

/// <summary>Each of the builder's conditions and rules changes the optimum as it should.</summary>
public class BuilderTests : Workspace
{
    private static readonly Dictionary<string, (Func<InstanceBuilder, InstanceBuilder> Change, double Cost)> Changes =
        new()
        {
            ["nothing"] = (b => b, 700),
            ["SetTransfer, by cost"] = (b => b.SetTransfer("H", 0, 2), 716),
            ["SetTransfer, by time"] = (b => b.SetTransfer("H", 20), 1050),
            ["SetDepartures"] = (b => b.SetDepartures("H>B", new OpeningHours([(1, 1)])), 1050),
            ["SetSameRoom and SetMeasures"] = (
                b => b.SetSameRoom("H>B", 20, Pallets(10)).SetMeasures("S1", Pallets(6)).SetMeasures("S2", Pallets(6)),
                1050
            ),
            ["AllowOutsourcing"] = (b => b.AllowOutsourcing("S1", 100), 500),
            ["SetTags and KeepTagsApart"] = (
                b => b.SetTags("S1", "a").SetTags("S2", "b").KeepTagsApart("a", "b"),
                1050
            ),
            ["LimitTerminal"] = (b => b.LimitTerminal("H", 7), 1050),
            ["LimitShifts"] = (b => b.LimitShifts("H", 100, 0, 10), 1050),
            ["UseFastestPaths"] = (b => b.UseFastestPaths(10, 0, 1.5), 1050),
            ["RequireInTree"] = (b => b.AddShipment("S3", "A", "B", 20, 0, 8).RequireInTree(), 1700),
        };

    public static TheoryData<string> Names => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_change_gives_its_optimum(string name)
    {
        var builder = new InstanceBuilder("hub")
            .AddTerminal("H", "Hub", 40, -86)
            .AddLane("A", "H", 4, Tariffs.PerVehicle(20, 300))
            .AddLane("H", "B", 5, Tariffs.PerVehicle(20, 400))
            .AddLane("A", "B", 8, Tariffs.PerVehicle(20, 650))
            .AddShipment("S1", "A", "B", 8, 0, 17)
            .AddShipment("S2", "H", "B", 6, 0, 16);
        Assert.Equal(Changes[name].Cost, Optimum(Changes[name].Change(builder).Build()), 6);
    }

    private static Dictionary<string, decimal> Pallets(decimal count) => new() { ["pallets"] = count };
}
