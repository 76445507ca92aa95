using PlsNetDesign.Formats;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet convert</c>.</summary>
internal static class ConvertCommand
{
    private static readonly string[] Names = ["json", "xlsx", "csv", "boland", "snd-rr"];

    public static int Run(Settings settings)
    {
        var path =
            settings.Out
            ?? throw new InputException(
                "convert needs a place to write. Add --out FILE.json, --out FILE.xlsx or --out FOLDER."
            );
        var format = settings.Format is null
            ? InstanceFile.FormatOf(path)
            : Settings.Choose("--format", settings.Format, Names.Zip(Names));
        OutputFile.RefuseInputs(path, settings.FilesRead);
        InstanceFile.Write(settings.ReadInstance(settings.Inputs[0]).Spec, path, format, Settings.Warn);
        return Exit.Done;
    }
}
