using System.Text;
using Microsoft.Win32.SafeHandles;

namespace PlsNetDesign.Formats;

/// <summary>Writes files whole or not at all.</summary>
internal static class OutputFile
{
    private static readonly UTF8Encoding Utf8 = new(false);

    /// <summary>The descriptor of /dev/stdout, for a process that has moved it.</summary>
    public static int StandardOutput { get; set; } = 1;

    public static void Write(string path, string text) => Write(path, stream => stream.Write(Utf8.GetBytes(text)));

    public static void WriteText(string path, Action<TextWriter> write) =>
        Write(
            path,
            stream =>
            {
                using var writer = new StreamWriter(stream, Utf8, leaveOpen: true) { NewLine = "\n" };
                write(writer);
            }
        );

    /// <summary>Writes beside the file and renames, so that a failure or a kill leaves the old file as it was.</summary>
    public static void Write(string path, Action<Stream> write) =>
        Guarded(
            path,
            (target, scratch) =>
            {
                if (IsDevice(path))
                {
                    WriteDevice(path, write);
                    return;
                }

                using (var stream = new FileStream(scratch, FileMode.CreateNew))
                {
                    write(stream);
                    stream.Flush(flushToDisk: true);
                }

                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(scratch, File.GetUnixFileMode(target));
                File.Move(scratch, target, overwrite: true);
            }
        );

    /// <summary>Replaces none of the files until all are written, since old and new tables must not mix.</summary>
    public static void WriteTogether((string Path, string Text)[] files)
    {
        if (files is not [var (path, text), .. var others])
            return;
        Reserve(path);
        Write(
            path,
            stream =>
            {
                stream.Write(Utf8.GetBytes(text));
                stream.Flush();
                WriteTogether(others);
            }
        );
    }

    /// <summary>Refuses, before any work is done, a file that cannot be written or that is one of the inputs.</summary>
    public static void Reserve(string? path, params IEnumerable<string?> inputs)
    {
        if (path is null || IsDevice(path))
            return;
        RefuseInputs(path, inputs);
        Guarded(
            path,
            (target, scratch) =>
            {
                if (Directory.Exists(target))
                    throw new IOException("It is a folder.");
                if (File.Exists(target))
                    File.Open(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
                File.Create(scratch).Dispose();
            }
        );
    }

    public static void RefuseInputs(string path, params IEnumerable<string?> inputs)
    {
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        var target = Resolve(path);
        var same = inputs.FirstOrDefault(input => input is not null && Resolve(input).Equals(target, comparison));
        if (same is not null)
            throw new InputException(
                $"{path}: Writing here would overwrite {same}, which this command also uses. Choose another name."
            );
    }

    public static void CreateFolder(string path) => Guarded(path, (target, _) => Directory.CreateDirectory(target));

    /// <summary>Such as /dev/stdout, which must be written in place and only once.</summary>
    public static bool IsDevice(string path) =>
        path is "/dev/null" or "/dev/full" or "/dev/tty" || DescriptorOf(path) is not null;

    /// <summary>Null unless the path names a file that the process has open.</summary>
    private static int? DescriptorOf(string path) =>
        path switch
        {
            _ when OperatingSystem.IsWindows() => null,
            "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1" => StandardOutput,
            "/dev/stderr" => 2,
            _ when FilePath.GetDirectoryName(path) is "/dev/fd" or "/proc/self/fd"
                    && int.TryParse(FilePath.GetFileName(path), out var descriptor) => descriptor,
            _ => null,
        };

    /// <summary>Opening a descriptor's path again would start at the top of its file, and overwrite what a log holds.</summary>
    private static void WriteDevice(string path, Action<Stream> write)
    {
        using var device = DescriptorOf(path) is { } descriptor
            ? new FileStream(new SafeFileHandle(descriptor, ownsHandle: false), FileAccess.Write)
            : new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        write(device);

        // Asking for the handle moves the descriptor's own position past what was written.
        _ = device.SafeFileHandle;
    }

    /// <summary>The absolute path with every link followed, in its folders too.</summary>
    private static string Resolve(string path)
    {
        if (path.Length == 0)
            throw new InputException("A file name is empty. Give a name.");
        var full = FilePath.TrimEndingDirectorySeparator(FilePath.GetFullPath(path));
        if (FilePath.GetDirectoryName(full) is not { } folder)
            return full;
        var entry = new FileInfo(FilePath.Combine(Resolve(folder), FilePath.GetFileName(full)));
        try
        {
            return entry.LinkTarget is null
                ? entry.FullName
                : Resolve(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        }
        catch (IOException error)
        {
            throw new InputException($"{path}: {error.Message}");
        }
    }

    private static void Guarded(string path, Action<string, string> action)
    {
        var target = IsDevice(path) ? path : Resolve(path);
        var scratch = FilePath.Combine(FilePath.GetDirectoryName(target) ?? target, $".plsnet-{Guid.NewGuid():N}.tmp");
        try
        {
            action(target, scratch);
        }
        catch (Exception error)
            when (error
                    is IOException
                        or UnauthorizedAccessException
                        or ArgumentOutOfRangeException { ParamName: "value" }
            )
        {
            // The last of these is how .NET reports a file over the size that the system allows.
            var cause =
                error is DirectoryNotFoundException
                    ? "Its folder does not exist."
                    : error.Message.Replace(scratch, path).TrimEnd('.') + ".";
            throw new InputException(
                $"{path}: The file cannot be written, and is left as it was. {cause} Choose another place, or free some space."
            );
        }
        finally
        {
            if (File.Exists(scratch))
                File.Delete(scratch);
        }
    }
}
