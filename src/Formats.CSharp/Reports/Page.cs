namespace PlsNetDesign.Reports;

/// <summary>One HTML file that needs no network. Its scripts only sort, filter and highlight what is already drawn.</summary>
internal static class Page
{
    public static string Of(
        string title,
        string kind,
        IEnumerable<(string Label, string? Value)> facts,
        Markup sections,
        params string[] scripts
    ) =>
        Markup
            .Of(
                $"""
                <!doctype html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
                <title>{title}: {kind}</title>
                <style>{Resource("report.css")}</style>
                </head>
                <body>
                <h1>{title} <small>{kind}</small></h1>
                <dl>{facts.Where(fact => fact.Value is not null).Select(Fact)}</dl>
                <main>
                {sections}
                </main>
                {scripts.Prepend("tables.js").Select(Script)}
                </body>
                </html>
                """
            )
            .ToString();

    /// <summary>An id and a name, so that either is found.</summary>
    public static string Named(Terminal terminal) => $"{terminal.Id} {terminal.Spec.Name}".TrimEnd();

    private static Markup Script(string name) => $"<script>{Resource(name)}</script>";

    private static Markup Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return Markup.Trusted(reader.ReadToEnd());
    }

    private static Markup Fact((string Label, string? Value) fact)
    {
        var parts = fact.Value!.Split(" against ", 2);
        return $"<div><dt>{fact.Label}{(parts.Length > 1 ? $" against {parts[1]}" : "")}</dt><dd>{parts[0]}</dd></div>";
    }
}
