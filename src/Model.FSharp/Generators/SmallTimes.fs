/// Makes the times of a small random instance hard on a solver's tolerances.
module internal PlsNetDesign.SmallTimes

open System

let private tick = 0.000001m

/// In half of the cases all times are stretched. Then some releases, due times and ends of hours move by a tick or by 1,
/// so that they lie on or just beside each other.
let sharpen (seed: int) (instance: Instance) : Instance =
    let random, spec = SeededRandom(int64 seed + (1L <<< 42)), instance.Spec
    let scale = random.Pick [| 1m; 1m; 60m; 1440m |]
    let unit = if scale > 1m && random.Chance 0.7 then 1m else tick
    let near (time: decimal) = time * scale + unit * decimal (random.Pick [| -1; 0; 0; 1 |])
    let stretched (span: Nullable<decimal>) = if span.HasValue then Nullable(span.Value * scale) else span

    let hours (own: OpeningHours) =
        if isNull own then
            null
        else
            let window (struct (opens, closes)) = struct (opens * scale, max (opens * scale) (near closes))
            OpeningHours(Seq.map window own.Windows, stretched own.Every)

    let terminal (t: TerminalSpec) = {
        t with
            Conditions = {
                t.Conditions with
                    TransferTime = t.Conditions.TransferTime * scale
                    Hours = hours t.Conditions.Hours
            }
    }

    let lane (l: LaneSpec) = {
        l with
            Time = l.Time * scale
            Conditions = { l.Conditions with Departures = hours l.Conditions.Departures }
    }

    let shipment (k: ShipmentSpec) = {
        k with
            Release = near k.Release
            Due = near k.Due
            Conditions = { k.Conditions with MaxLate = stretched k.Conditions.MaxLate }
    }

    let rule (r: RuleSpec) =
        let value (struct (field: RuleField, own: obj)) =
            match field.Holds with
            | FieldType.Duration -> struct (field, box (unbox<decimal> own * scale))
            | FieldType.Instant -> struct (field, box (near (unbox own)))
            | _ -> struct (field, own)

        { r with Values = Array.map value r.Values }

    Validation.accept {
        spec with
            Terminals = Array.map terminal spec.Terminals
            Lanes = Array.map lane spec.Lanes
            Shipments = Array.map shipment spec.Shipments
            RepeatEvery = stretched spec.RepeatEvery
            Rules = Array.map rule spec.Rules
    }
