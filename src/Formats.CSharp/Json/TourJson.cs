using System.Text.Json.Nodes;

namespace PlsNetDesign.Formats;

/// <summary>A plan's tours in JSON.</summary>
internal static class TourJson
{
    public static Tour Read(JsonValue value)
    {
        value.Members();
        return new Tour(value["fleet"].Optional?.Text(), value["vehicles"].Integer(), value["moves"].List(ReadMove));
    }

    /// <summary>Dispatches are written in order of departure, so the moves name them by their places in that order.</summary>
    public static JsonArray Write(CheckedPlan plan)
    {
        var places = plan.Dispatches.Index().ToDictionary(entry => entry.Item.Place, entry => entry.Index);
        JsonObject Move(TourMove move) =>
            new()
            {
                ["dispatch"] = move.Dispatch is { } stated ? places[stated] : null,
                ["lane"] = move.Lane,
                ["depart"] = move.Depart,
            };

        return plan.Plan.Tours.ToJson(tour => new JsonObject
        {
            ["fleet"] = tour.Fleet,
            ["vehicles"] = tour.Vehicles,
            ["moves"] = tour.Moves.ToJson(Move),
        });
    }

    private static TourMove ReadMove(JsonValue value)
    {
        value.Members();
        return value["dispatch"].IsPresent
            ? TourMove.Loaded(value["dispatch"].Integer(), value["depart"].Instant())
            : TourMove.Empty(value["lane"].Text(), value["depart"].Instant());
    }
}
