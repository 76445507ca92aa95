using System.Runtime.InteropServices;
using PlsNetDesign.Formats;

namespace PlsNetDesign.Commands;

/// <summary>Keeps standard output for results. HiGHS has stray prints, through C and C++ streams, that no option silences.</summary>
internal static class NativeOutput
{
    private const int Output = 1;
    private const int Error = 2;

    /// <summary>Points the standard output's descriptor at standard error, and keeps the real one for plsnet's own use.</summary>
    public static void SendToError()
    {
        if (OperatingSystem.IsWindows())
            return;
        // On first use, the console takes a copy of the descriptor.
        Console.Out.Flush();
        if (Duplicate(Output) is var kept and >= 0 && Redirect(Error, Output) >= 0)
            OutputFile.StandardOutput = $"/dev/fd/{kept}";
    }

    [DllImport("libc", EntryPoint = "dup")]
    private static extern int Duplicate(int descriptor);

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int Redirect(int target, int descriptor);
}
