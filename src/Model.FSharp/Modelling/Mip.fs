namespace PlsNetDesign.Modelling

open PlsNetDesign

type internal Domain =
    | Integer = 0
    | Continuous = 1
    /// Continuous, but whole in some optimum, so that a solver with integers alone stays exact.
    | Whole = 2

/// A minimisation as flat sparse rows: all that a back end sees.
[<NoComparison; NoEquality>]
type internal Mip = {
    Cost: float[]
    Offset: float
    Lower: float[]
    Upper: float[]
    Domain: Domain[]
    /// Row r holds the entries from `RowStart[r]` up to `RowStart[r + 1]`.
    RowStart: int[]
    Column: int[]
    Value: float[]
    RowLower: float[]
    RowUpper: float[]
} with

    member mip.Columns: int = mip.Cost.Length
    member mip.Rows: int = mip.RowLower.Length
    member mip.Relaxed() : Mip = { mip with Domain = Array.create mip.Columns Domain.Continuous }
    member mip.WithLower(lower: float[]) : Mip = { mip with Lower = lower }
    member mip.WithValues(values: float[]) : Mip = { mip with Value = values }
    member mip.WithCost(cost: float[], offset: float) : Mip = { mip with Cost = cost; Offset = offset }
    member mip.WithRowBounds(lower: float[], upper: float[]) : Mip = { mip with RowLower = lower; RowUpper = upper }

    member mip.WithBounds(lower: float[], upper: float[]) : Mip = { mip with Lower = lower; Upper = upper }

    /// With a row that keeps some binary columns from all being 1 while some others are all 0.
    member mip.Forbidding(ones: int[], zeros: int[]) : Mip = {
        mip with
            RowStart = Array.append mip.RowStart [| mip.Column.Length + ones.Length + zeros.Length |]
            Column = Array.concat [ mip.Column; ones; zeros ]
            Value = Array.concat [ mip.Value; Array.create ones.Length 1.0; Array.create zeros.Length -1.0 ]
            RowLower = Array.append mip.RowLower [| -infinity |]
            RowUpper = Array.append mip.RowUpper [| float (ones.Length - 1) |]
    }

/// Writes a `Mip` row by row, merging the terms of a column that a row names twice.
[<Sealed>]
type internal MipBuilder() =
    let cost = ResizeArray<float>()
    let lower = ResizeArray<float>()
    let upper = ResizeArray<float>()
    let domains = ResizeArray<Domain>()
    let lastEntry = ResizeArray<int>()
    let rowStart = ResizeArray<int> [ 0 ]
    let columns = ResizeArray<int>()
    let values = ResizeArray<float>()
    let rowLower = ResizeArray<float>()
    let rowUpper = ResizeArray<float>()

    member _.Columns: int = cost.Count
    member _.Rows: int = rowLower.Count
    member _.NonZeros: int = columns.Count

    member _.AddColumn(least: float, most: float, domain: Domain) : int =
        cost.Add 0.0
        lower.Add least
        upper.Add most
        domains.Add domain
        lastEntry.Add -1
        cost.Count - 1

    member _.IsInteger(column: int) : bool = domains[column] = Domain.Integer

    member _.AddCost(column: int, value: float) : unit = cost[column] <- cost[column] + value

    /// Adds a term to the row being written.
    member _.Add(column: int, value: float) : unit =
        if lastEntry[column] >= rowStart[rowStart.Count - 1] then
            values[lastEntry[column]] <- values[lastEntry[column]] + value
        elif value <> 0.0 then
            lastEntry[column] <- columns.Count
            columns.Add column
            values.Add value

    member _.EndRow(least: float, most: float) : unit =
        if columns.Count > Limits.NonZeros then
            raise (InputException $"The model has over {Limits.NonZeros} non-zeros. Use --method search.")

        rowStart.Add columns.Count
        rowLower.Add least
        rowUpper.Add most

    member _.Build(offset: float) : Mip = {
        Cost = cost.ToArray()
        Offset = offset
        Lower = lower.ToArray()
        Upper = upper.ToArray()
        Domain = domains.ToArray()
        RowStart = rowStart.ToArray()
        Column = columns.ToArray()
        Value = values.ToArray()
        RowLower = rowLower.ToArray()
        RowUpper = rowUpper.ToArray()
    }
