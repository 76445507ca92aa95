using System.Security.Cryptography;
using System.Text;

namespace PlsNetDesign.Scripts;

/// <summary>Keeps the last compiled version of each script in the user's own cache folder, with the files that it came from.</summary>
internal static class ScriptCache
{
    private static string Folder =>
        FilePath.Combine(
            Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } own && FilePath.IsPathRooted(own) ? own
                : OperatingSystem.IsWindows()
                    ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
                : FilePath.Combine(
                    Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
                    OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache"
                ),
            "plsnet",
            "scripts"
        );

    /// <summary>A name that changes with the script's place, and with plsnet.</summary>
    public static string NameOf(string path)
    {
        var versions = RuleScript.Libraries.Select(library => $"{library.ManifestModule.ModuleVersionId}");
        return $"script-{Hash(path)}-{Hash(string.Join('\0', versions.Append($"{Environment.Version}")))}";
    }

    /// <summary>Changes with a file's content. A file that is absent has one too, since its arrival can change what is loaded.</summary>
    public static string Fingerprint(string file)
    {
        try
        {
            return Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "absent";
        }
    }

    /// <summary>Null if it is not there, is damaged, or came from a file that has changed.</summary>
    public static byte[]? Read(string name) =>
        Attempt(folder =>
        {
            var bytes = File.ReadAllBytes(FilePath.Combine(folder, name));
            var content = bytes[Math.Min(bytes.Length, SHA256.HashSizeInBytes)..];
            if (!bytes.AsSpan().StartsWith(SHA256.HashData(content)))
                return null;

            using var reader = new BinaryReader(new MemoryStream(content));
            for (var files = reader.ReadInt32(); files > 0; files--)
            {
                if (Fingerprint(reader.ReadString()) != reader.ReadString())
                    return null;
            }
            return reader.ReadBytes(content.Length);
        });

    public static void Write(string name, byte[] assembly, Dictionary<string, string> sources) =>
        Attempt(folder =>
        {
            var created = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(
                    folder,
                    UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                );
            Array.ForEach(created.GetFiles(name[..name.LastIndexOf('-')] + "-*"), older => older.Delete());
            using var content = new MemoryStream();
            using var writer = new BinaryWriter(content);
            writer.Write(sources.Count);
            foreach (var (file, fingerprint) in sources)
            {
                writer.Write(file);
                writer.Write(fingerprint);
            }
            writer.Write(assembly);
            File.WriteAllBytes(
                FilePath.Combine(folder, name),
                [.. SHA256.HashData(content.ToArray()), .. content.ToArray()]
            );
            return assembly;
        });

    /// <summary>Without a cache that works, a script is just compiled each time.</summary>
    private static byte[]? Attempt(Func<string, byte[]?> use)
    {
        try
        {
            return FilePath.IsPathRooted(Folder) ? use(Folder) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static string Hash(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..24];
}
