using System.Xml;
using System.Xml.Linq;

namespace PlsNetDesign.Studies;

/// <summary>A regression run in the JUnit XML that CI systems show.</summary>
internal static class JUnit
{
    public static string Write(string suite, IReadOnlyList<Run> runs)
    {
        var cases = runs.Select(run => new XElement(
            "testcase",
            new XAttribute("classname", Legal(suite)),
            new XAttribute("name", Legal(run["instance"])),
            new XAttribute("time", run["seconds"]),
            run.HasFailed ? new XElement("failure", new XAttribute("message", Legal(run["message"]))) : null
        ));
        var element = new XElement(
            "testsuite",
            new XAttribute("name", Legal(suite)),
            new XAttribute("tests", runs.Count),
            new XAttribute("failures", runs.Count(run => run.HasFailed)),
            new XAttribute("time", Figures.Format(runs.Sum(run => run.Number("seconds")), "0.000")),
            cases
        );
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new XElement("testsuites", element)}\n";
    }

    private static string Legal(string text) =>
        string.Concat(text.Where(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c)));
}
