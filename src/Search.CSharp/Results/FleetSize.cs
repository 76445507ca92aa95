namespace PlsNetDesign;

/// <summary>The vehicles that one own fleet needs for a plan.</summary>
public sealed class FleetSize
{
    internal FleetSize(string? fleet, int vehicles, int leastVehicles)
    {
        Fleet = fleet;
        Vehicles = vehicles;
        LeastVehicles = leastVehicles;
    }

    /// <summary>Its name; null for the lanes that name none.</summary>
    public string? Fleet { get; }

    /// <summary>How many its tours use.</summary>
    public int Vehicles { get; }

    /// <summary>No tours for the plan's dispatches use fewer. Another plan may.</summary>
    public int LeastVehicles { get; }
}
