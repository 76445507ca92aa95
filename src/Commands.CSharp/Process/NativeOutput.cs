using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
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
        // On Unix, the console takes a copy of the descriptor on first use.
        Console.Out.Flush();
        if (OperatingSystem.IsWindows())
        {
            SendToErrorOnWindows();
            return;
        }

        var kept = Duplicate(Output);
        if (kept >= 0 && Redirect(Error, Output) >= 0)
            OutputFile.StandardOutput = kept;
    }

    /// <summary>There the C runtime has the descriptors, and redirecting one closes the handle that the console holds.</summary>
    private static void SendToErrorOnWindows()
    {
        var kept = DuplicateOnWindows(Output);
        if (kept < 0)
            return;

        var stream = new FileStream(
            new SafeFileHandle(HandleOf(kept), ownsHandle: false),
            FileAccess.Write,
            bufferSize: 0
        );

        // A console's code page cannot spell every id, and a program that reads our JSON expects UTF-8.
        var encoding = Console.IsOutputRedirected ? new UTF8Encoding(false) : Console.Out.Encoding;
        Console.SetOut(new StreamWriter(stream, encoding) { AutoFlush = true });
        if (Console.IsErrorRedirected)
            Console.SetError(
                new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true }
            );
        _ = RedirectOnWindows(Error, Output);
    }

    [DllImport("libc", EntryPoint = "dup")]
    private static extern int Duplicate(int descriptor);

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int Redirect(int target, int descriptor);

    [DllImport("ucrtbase", EntryPoint = "_dup", CallingConvention = CallingConvention.Cdecl)]
    private static extern int DuplicateOnWindows(int descriptor);

    [DllImport("ucrtbase", EntryPoint = "_dup2", CallingConvention = CallingConvention.Cdecl)]
    private static extern int RedirectOnWindows(int target, int descriptor);

    [DllImport("ucrtbase", EntryPoint = "_get_osfhandle", CallingConvention = CallingConvention.Cdecl)]
    private static extern nint HandleOf(int descriptor);
}
