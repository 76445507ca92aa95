using System.Runtime.InteropServices;

namespace PlsNetDesign.Commands;

/// <summary>Keeps standard output for results. HiGHS has a stray print that no option silences.</summary>
internal static class NativeOutput
{
    /// <summary>Points the C library's standard output at its standard error. .NET writes past both, and is not affected.</summary>
    public static void SendToError()
    {
        var (output, error) = OperatingSystem.IsMacOS() ? ("__stdoutp", "__stderrp") : ("stdout", "stderr");
        var program = NativeLibrary.GetMainProgramHandle();
        if (
            NativeLibrary.TryGetExport(program, output, out var to)
            && NativeLibrary.TryGetExport(program, error, out var from)
        )
            Marshal.WriteIntPtr(to, Marshal.ReadIntPtr(from));
    }
}
