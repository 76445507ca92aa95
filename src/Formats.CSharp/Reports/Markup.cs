using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace PlsNetDesign.Reports;

/// <summary>
/// HTML or SVG from an interpolated string. Whatever fills a hole is escaped unless it is markup itself,
/// so a user's name can never become a tag.
/// </summary>
[InterpolatedStringHandler]
internal readonly struct Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength + (8 * formattedCount));

    public static Markup Empty => new(0, 0);

    /// <summary>For the report's own style sheet and script.</summary>
    public static Markup Trusted(string source)
    {
        var markup = Empty;
        markup.AppendLiteral(source);
        return markup;
    }

    /// <summary>Gives an interpolated string this type where the compiler cannot infer it.</summary>
    public static Markup Of(Markup markup) => markup;

    public void AppendLiteral(string literal) => text.Append(literal);

    public void AppendFormatted(string? value) => text.Append(WebUtility.HtmlEncode(value));

    /// <summary>Numbers are coordinates or indices, for which two places are plenty.</summary>
    public void AppendFormatted(double value) => text.Append(value.ToString("0.##", CultureInfo.InvariantCulture));

    public void AppendFormatted(Markup markup) => text.Append(markup.text);

    public void AppendFormatted(IEnumerable<Markup> parts)
    {
        foreach (var part in parts)
            text.Append(part.text);
    }

    public override string ToString() => text.ToString();
}
