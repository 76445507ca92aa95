using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace PlsNetDesign.Scripts;

/// <summary>Keeps the last compiled version of each script in the user's own cache folder.</summary>
internal static partial class ScriptCache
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

    /// <summary>A name that changes with the script, with those that it loads, and with plsnet.</summary>
    public static string NameOf(string path)
    {
        var sources = new Dictionary<string, string>();
        void Add(string file)
        {
            if (!File.Exists(file) || !sources.TryAdd(file, File.ReadAllText(file)))
                return;

            foreach (var loaded in Loads().Matches(sources[file]).SelectMany(match => match.Groups[1].Captures))
                Add(FilePath.GetFullPath(loaded.Value, FilePath.GetDirectoryName(file)!));
        }

        Add(path);
        var versions = RuleScript.Libraries.Select(library => $"{library.ManifestModule.ModuleVersionId}");
        return $"script-{Hash(path)}-{Hash(string.Join('\0', versions.Concat(sources.Values)))}";
    }

    /// <summary>Null if it is not there, or is damaged.</summary>
    public static byte[]? Read(string name) =>
        Attempt(folder =>
            File.ReadAllBytes(FilePath.Combine(folder, name)) is { Length: > SHA256.HashSizeInBytes } bytes
            && SHA256
                .HashData(bytes.AsSpan(SHA256.HashSizeInBytes))
                .AsSpan()
                .SequenceEqual(bytes.AsSpan(0, SHA256.HashSizeInBytes))
                ? bytes[SHA256.HashSizeInBytes..]
                : null
        );

    public static void Write(string name, byte[] assembly) =>
        Attempt(folder =>
        {
            var created = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(
                    folder,
                    UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                );
            Array.ForEach(created.GetFiles(name[..name.LastIndexOf('-')] + "-*"), older => older.Delete());
            File.WriteAllBytes(FilePath.Combine(folder, name), [.. SHA256.HashData(assembly), .. assembly]);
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

    [GeneratedRegex("""#load(?:\s+@?"+([^"\0]+)"+)+""")]
    private static partial Regex Loads();
}
