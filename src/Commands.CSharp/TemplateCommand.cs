using PlsNetDesign.Formats;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet template</c>.</summary>
internal sealed record TemplateCommand(string? Out) : ICommand
{
    public int Run()
    {
        Template.Write(
            Out ?? throw new InputException("template needs a place to write. Add --out FILE.xlsx or --out FOLDER.")
        );
        Console.WriteLine(Out);
        return Exit.Done;
    }
}
