namespace PlsNetDesign

open System
open System.Globalization

/// Values as people read them, whatever the machine's locale. A missing one is a dash.
[<AbstractClass; Sealed>]
type internal Figures =
    static member Format(value: Nullable<float>, format: string) : string =
        if value.HasValue then value.Value.ToString(format, CultureInfo.InvariantCulture) else "-"

    static member Money(value: Nullable<float>) : string =
        let amount = value.GetValueOrDefault()
        Figures.Format(value, if amount > 0.0 && amount < 1.0 then "0.00####" else "N2")

    static member Percent(share: Nullable<float>) : string =
        if share.HasValue then Figures.Format(100.0 * share.Value, "0.00") + "%" else "-"

    static member Count(value: Nullable<float>) : string = Figures.Format(value, "N0")

    static member Seconds(value: Nullable<float>) : string = Figures.Format(value, "0.00")

    /// Text cut to a length, but never between the halves of a character, which no encoder would take.
    static member Short(text: string, length: int) : string =
        if text.Length <= length then
            text
        else
            text.Substring(0, length - (if Char.IsLowSurrogate text[length - 1] then 2 else 1)) + "…"

    /// The first few of some names, and how many more there are.
    static member Few(names: string seq, most: int) : string =
        let all = Seq.toArray names

        String.Join(", ", Array.truncate most all)
        + (if all.Length > most then $" and {all.Length - most} more" else "")

    /// Every digit, for files.
    static member Exact(value: float) : string = value.ToString("R", CultureInfo.InvariantCulture)

    static member Exact(value: decimal) : string = (Ticks.trim value).ToString CultureInfo.InvariantCulture
