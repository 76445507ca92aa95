using System.Globalization;

namespace PlsNetDesign;

/// <summary>Values as people read them, whatever the machine's locale. A missing one is a dash.</summary>
internal static class Figures
{
    public static string Money(double? value) => Format(value, value is > 0 and < 1 ? "0.00####" : "N2");

    public static string Percent(double? share) => share is null ? "-" : Format(100 * share, "0.00") + "%";

    public static string Count(double? value) => Format(value, "N0");

    public static string Seconds(double? value) => Format(value, "0.00");

    public static string Format(double? value, string format) =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? "-";

    /// <summary>Text cut to a length, but never between the halves of a character, which no encoder would take.</summary>
    public static string Short(string text, int length) =>
        text.Length <= length ? text : text[..(length - (char.IsLowSurrogate(text[length - 1]) ? 2 : 1))] + "…";

    /// <summary>Every digit, for files.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    public static string Exact(decimal value) => Ticks.trim(value).ToString(CultureInfo.InvariantCulture);
}
