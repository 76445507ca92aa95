namespace PlsNetDesign

/// What a field of a built-in rule holds, in the order of the columns of a table of rules.
type internal FieldType =
    | Terminal = 0
    | Lane = 1
    | Shipments = 2
    | Amount = 3
    | Count = 4
    | Tags = 5
    /// A length of time.
    | Duration = 6
    /// A time, which is 0 unless it is stated.
    | Instant = 7

[<Struct>]
type internal RuleField = { Name: string; Holds: FieldType }

/// A built-in rule as an instance states it. A value is a string, a string[] or a decimal, as its field says.
[<NoComparison>]
type internal RuleSpec = {
    Kind: string
    Values: struct (RuleField * obj)[]
} with

    /// The value of a field, or null if the rule has no field of that name.
    member rule.ValueOf(name: string) : obj =
        rule.Values
        |> Array.fold (fun found (struct (field, value)) -> if field.Name = name then value else found) null
