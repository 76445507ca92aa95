using PlsNetDesign.Formats;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet convert</c>.</summary>
internal sealed record ConvertCommand(string? Out, InstanceFormat? Format, Inputs Inputs) : ICommand
{
    public int Run()
    {
        var path =
            Out
            ?? throw new InputException(
                "convert needs a place to write. Add --out FILE.json, --out FILE.xlsx or --out FOLDER."
            );
        var format = Format ?? InstanceFormats.ByName(path);
        OutputFile.RefuseInputs(path, Inputs.All);
        InstanceFormats.Write(Inputs.ReadInstance().Spec, path, format, Exit.Warn);
        return Exit.Done;
    }
}
