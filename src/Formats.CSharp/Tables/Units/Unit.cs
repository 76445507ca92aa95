using System.Globalization;
using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

internal enum Dimension
{
    Unknown,
    Time,
    Weight,
    Volume,
    Distance,
    Share,
    Money,
    Vehicle,
}

/// <summary>A unit of measure. An unknown word is one too, which only converts to itself.</summary>
/// <param name="Name">The same for all its spellings.</param>
/// <param name="Dimension">What it measures.</param>
/// <param name="Size">In seconds, kilograms, litres, metres or whole currency units; 0 where that is not certain.</param>
internal sealed partial record Unit(string Name, Dimension Dimension, decimal Size)
{
    private const decimal Pound = 0.45359237m;

    private static readonly (Dimension Dimension, decimal Size, string Spellings)[] Vocabulary =
    [
        (Dimension.Time, 1, "second,s,sec"),
        (Dimension.Time, 60, "minute,min,mn"),
        (Dimension.Time, 3600, "hour,h,hr,h mm,hh mm,h mm ss,hh mm ss"),
        (Dimension.Time, 86_400, "day,d"),
        (Dimension.Time, 604_800, "week,wk"),
        (Dimension.Time, 0, "business day,working day,work day,workday,weekday,bus day"),
        (Dimension.Time, 0, "business hour,working hour"),
        (Dimension.Time, 0, "month"),
        (Dimension.Weight, Pound, "lb,pound,#"),
        (Dimension.Weight, 100 * Pound, "cwt,hundredweight"),
        (Dimension.Weight, Pound / 16, "oz,ounce"),
        (Dimension.Weight, 2000 * Pound, "short ton,us ton"),
        (Dimension.Weight, 2240 * Pound, "long ton"),
        (Dimension.Weight, 0.001m, "g,gram"),
        (Dimension.Weight, 1, "kg,kilo,kilogram"),
        (Dimension.Weight, 1000, "t,tonne,metric ton,metric tonne,mt"),
        (Dimension.Weight, 0, "ton"),
        (Dimension.Volume, 1000, "m3,m 3,cbm,cu m,cubic metre,cubic meter"),
        (Dimension.Volume, 28.316846592m, "ft3,ft 3,cuft,cu ft,cft,cf,cubic foot,cubic feet,cubic ft"),
        (Dimension.Volume, 1, "litre,liter"),
        (Dimension.Distance, 1609.344m, "mile,mi,mileage"),
        (Dimension.Distance, 1000, "km,kilometre,kilometer"),
        (Dimension.Distance, 1, "metre,meter"),
        (Dimension.Share, 0.01m, "%,percent,pct,percentage,per cent"),
        (Dimension.Share, 1, "fraction,share"),
        (Dimension.Money, 1, "$,dollar"),
        (Dimension.Money, 1, "USD,us $"),
        (Dimension.Money, 1, "CAD,c $,ca $"),
        (Dimension.Money, 1, "AUD,a $,au $"),
        (Dimension.Money, 1, "EUR,€,euro"),
        (Dimension.Money, 1, "GBP,£"),
        (Dimension.Money, 1, "CHF"),
        (Dimension.Money, 0.01m, "cent,¢,ct"),
        (Dimension.Vehicle, 1, "vehicle,truck,load,truckload,trailer,trip,dispatch,run"),
    ];

    /// <summary>Words beside a unit that do not change it.</summary>
    private static readonly string[] Fillers =
    [
        "IN",
        "GROSS",
        "NET",
        "TOTAL",
        "ACTUAL",
        "APPROX",
        "DECIMAL",
        "DRIVING",
        "CALENDAR",
        "ROAD",
        "ONE",
        "WAY",
    ];

    private static readonly Dictionary<string, Unit> Known = Vocabulary
        .SelectMany(
            entry => entry.Spellings.Split(','),
            (entry, spelling) =>
                (spelling.ToUpperInvariant(), new Unit(entry.Spellings.Split(',')[0], entry.Dimension, entry.Size))
        )
        .ToDictionary();

    public static Unit Hour { get; } = Known["HOUR"];

    public bool IsDollar => Name is "$" or "USD" or "CAD" or "AUD";

    /// <summary>Whether it is, or looks like, the code or sign of a currency.</summary>
    public bool IsCurrency => Dimension == Dimension.Money || Currency().IsMatch(Label);

    /// <summary>As its author wrote it.</summary>
    public string Label
    {
        get => field ?? Name;
        init;
    }

    /// <summary>Null if the text names no unit at all.</summary>
    public static Unit? Parse(string text)
    {
        var words = Words(text).Where(word => !Fillers.Contains(word)).ToArray();
        if (words.Length == 0)
            return null;
        var phrase = string.Join(' ', words);
        var unit =
            Known.GetValueOrDefault(phrase)
            ?? (phrase.Length > 2 ? Known.GetValueOrDefault(phrase.TrimEnd('S')) : null);
        // Such as 100 kg. A bare "000" or a multiple of money could mean other things.
        if (
            words is [['1', ..] and { Length: < 8 } count, _, ..]
            && count.All(char.IsAsciiDigit)
            && Parse(string.Join(' ', words[1..])) is { Dimension: Dimension.Weight or Dimension.Distance } one
        )
            unit = new Unit(
                $"{count} {one.Name}",
                one.Dimension,
                one.Size * int.Parse(count, CultureInfo.InvariantCulture)
            );
        return (unit ?? new Unit(phrase.TrimEnd('S').ToLowerInvariant(), Dimension.Unknown, 0)) with
        {
            Label = text.Trim(),
        };
    }

    /// <summary>The words and signs of a heading or a unit, in capitals. TransitHours is two words.</summary>
    public static string[] Words(string text) =>
        text.Length > 200
            ? []
            :
            [
                .. Word()
                    .Matches(NumberText.Narrow(text).Replace('³', '3'))
                    .Select(word => word.Value.ToUpperInvariant()),
            ];

    /// <summary>The value in another unit; null where that is not certain.</summary>
    public decimal? Convert(decimal value, Unit to) =>
        Name == to.Name ? value
        : Dimension == to.Dimension && Size > 0 && to.Size > 0
            ? Ticks.trim(Math.Clamp(value, -1e18m, 1e18m) * Size / to.Size)
        : null;

    /// <summary>Why it does not convert to another, with the remedy.</summary>
    public string Mismatch(Unit to) =>
        $"The unit {Findings.Quote(Label)} cannot be converted to {Findings.Quote(to.Label)}. "
        + (
            Name == "ton" || to.Name == "ton"
                ? "There are three tons: write t, short tons or long tons."
                : "Give both in one unit."
        );

    [GeneratedRegex(@"^(?:[A-Z]{3}|[A-Z]{0,2}\p{Sc}|kr\.?|zł)$")]
    private static partial Regex Currency();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})|\p{L}+|[0-9]+|[%#/\p{Sc}]")]
    private static partial Regex Word();
}
