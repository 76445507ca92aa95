/// Sizes past which input is refused or cut short. docs/limits.md states them for users.
module internal PlsNetDesign.Limits

[<Literal>]
let Terminals = 5_000

[<Literal>]
let Lanes = 1_000_000

[<Literal>]
let Shipments = 200_000

[<Literal>]
let Segments = 1_000

/// Mixed fleets inside mixed fleets.
[<Literal>]
let TariffDepth = 3

/// Linear pieces of one tariff, once repeated for all the freight that could be on a lane.
[<Literal>]
let Pieces = 1_000_000

/// Any size, the sum of all sizes, a travel time and the horizon: their ticks must add up within 63 bits.
let Quantity = 1e12m

/// A release or due time, which only counts relative to the others.
let Instant = 1e18m

[<Literal>]
let Money = 1e15

[<Literal>]
let PathsPerShipment = 20_000

/// Shared evenly among the shipments, so that many shipments with loose windows still fit in memory.
[<Literal>]
let Paths = 2_000_000

/// What a shipment keeps of all its paths if they are too many.
[<Literal>]
let PathsPastLimit = 100

/// The pairs of a shipment and a lane that rules may range over.
[<Literal>]
let Legs = 20_000_000

/// A network with more legs than this is large: they are not listed, and the search goes by tables for each destination.
[<Literal>]
let LegsListed = 1_000_000

/// How many shipments show whether a network is large.
[<Literal>]
let ShipmentsSampled = 64

/// The entries of those tables: a lane for each destination, and for each shipment with unit costs of its own.
[<Literal>]
let TableEntries = 10_000_000

/// In a large network, a dispatch of a mixed fleet has at most this many vehicles more than the heaviest shipment fills.
[<Literal>]
let MixedVehicles = 16L

[<Literal>]
let LegsListedForRules = 5_000

/// The windows that all terminals' hours and lanes' departures have within the horizon. Equal ones count once.
[<Literal>]
let Windows = 2_000_000

/// The periods of a repeating plan that its releases and travel times may span.
let Laps: float = 1e7

[<Literal>]
let Consolidations = 1_000_000

/// The loaded runs that tours are made of, counting each vehicle.
[<Literal>]
let TourMoves = 1_000_000

[<Literal>]
let TenColumns = 2_000_000

[<Literal>]
let NonZeros = 50_000_000

/// By how much a row of a rule may be off: below one tick, and above the rounding of the doubles that were added.
let RowTolerance: float = 1e-7

/// The terms of the rules that the default method follows itself.
let FollowedTerms: int = 20_000_000
