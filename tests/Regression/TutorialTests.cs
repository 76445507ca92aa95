using System.Text.RegularExpressions;

namespace PlsNetDesign.Regression;

/// <summary>Runs a tutorial's commands in order. A block of text holds lines that the commands before it printed.</summary>
public class TutorialTests : Workspace
{
    [Theory, InlineData("getting-started.md"), InlineData("research.md")]
    public void A_tutorial_does_what_it_says(string page)
    {
        foreach (var folder in (string[])["examples/day", "instances/cases"])
        {
            foreach (var file in Directory.GetFiles(Shipped(folder), "*", SearchOption.AllDirectories))
                Write(FilePath.GetRelativePath(Root, file), File.ReadAllText(file));
        }

        var blocks = Regex.Matches(File.ReadAllText(Shipped($"docs/{page}")), @"```(\w+) ?(\S*)\n([^`]*)\n```");
        Assert.Contains(blocks, block => block.Groups[1].Value == "text");
        var printed = "";
        foreach (Match block in blocks)
        {
            var lines = block.Groups[3].Value.Split('\n');
            if (block.Groups[2].Length > 0)
                Write(block.Groups[2].Value, block.Groups[3].Value);
            else if (block.Groups[1].Value == "sh")
                printed = string.Concat(lines.Select(Execute));
            else
                Assert.All(lines, line => Assert.Contains(Squeezed(line), Squeezed(printed)));
        }
    }

    private static string Squeezed(string text) => Regex.Replace(text, " +", " ").Trim();

    private string Execute(string line)
    {
        var parts = line.Split("  # exits with ");
        var words = Regex.Matches(parts[0], "\"[^\"]*\"|\\S+").Select(word => word.Value.Trim('"')).ToArray();
        Assert.Equal("plsnet", words[0]);
        var outcome = Run(parts is [_, [var code]] ? code - '0' : 0, words[1..]);
        return outcome.Out + outcome.Error;
    }
}
