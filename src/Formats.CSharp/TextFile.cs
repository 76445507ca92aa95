using System.Text;

namespace PlsNetDesign.Formats;

/// <summary>The one place where input bytes become text, whatever program saved them.</summary>
internal static class TextFile
{
    public const int MostBytes = 256 << 20;

    public static byte[] ReadBytes(string path)
    {
        try
        {
            // Pipes and devices have no length to ask for, so the limit is kept while reading.
            using var file = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var bytes = new MemoryStream();
            var block = new byte[1 << 16];
            for (int read; (read = file.Read(block)) > 0; )
            {
                if (bytes.Length + read > MostBytes || (file.CanSeek && file.Length > MostBytes))
                    throw new InputException(
                        $"{path}: The file is over the limit of {MostBytes >> 20} MB. Split the instance."
                    );
                bytes.Write(block, 0, read);
            }

            return bytes.ToArray();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: There is no such file. Check its name and folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = Directory.Exists(path)
                ? "This is a folder. Name a file."
                : $"The file cannot be read: {error.Message}";
            throw new InputException($"{path}: {cause}");
        }
    }

    public static string Read(string path, Encoding? legacy = null, Findings? findings = null) =>
        Decode(path, ReadBytes(path), legacy, findings);

    /// <summary>By its name or number, such as windows-1250, 1250, cp1250 or shift_jis.</summary>
    public static Encoding EncodingNamed(string name)
    {
        var provider = CodePagesEncodingProvider.Instance;
        try
        {
            return int.TryParse(name.ToUpperInvariant().Replace("CP", ""), out var page)
                ? provider.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : provider.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"There is no encoding \"{name}\". Give one such as windows-1250, iso-8859-2 or shift_jis."
            );
        }
    }

    /// <summary>By its byte-order mark; else as UTF-16 or UTF-8 where it is that; else in a legacy encoding. Lines end in \n.</summary>
    public static string Decode(string path, byte[] bytes, Encoding? legacy, Findings? findings)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8,
            _ when legacy is not (null or UTF8Encoding) && bytes is not [0xEF, 0xBB, 0xBF, ..] => legacy,
            _ => Guess(path, bytes, legacy is null, findings),
        };

        // Old DOS programs end a file with Ctrl-Z.
        return encoding
            .GetString(bytes)
            .TrimStart('\uFEFF')
            .TrimEnd('\u001A', '\0')
            .Replace("\r\n", "\n")
            .Replace('\r', '\n');
    }

    /// <summary>Windows-1252 is almost never valid UTF-8 in part, so a file that is has been damaged or mixed.</summary>
    private static Encoding Guess(string path, byte[] bytes, bool mayGuess, Findings? findings)
    {
        var asUtf8 = Encoding.UTF8.GetString(bytes);
        var broken = asUtf8.AsSpan().Count('\uFFFD');
        var line = asUtf8.AsSpan(0, asUtf8.IndexOf('\uFFFD')).Count('\n') + 1;
        if (mayGuess && asUtf8[0] != '\uFEFF' && asUtf8.Count(c => !char.IsAscii(c)) < 2 * broken)
        {
            var western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
            var word = western
                .GetString(bytes)
                .Split([',', ';', '\t', '"', '\r', '\n'])
                .First(part => !Ascii.IsValid(part));
            findings?.Warn(
                $"{path}, line {line}",
                $"The file is not UTF-8, and is read as Windows-1252, which gives {Findings.Quote(word)}. If that is garbled, add --encoding, as in --encoding windows-1250."
            );
            return western;
        }
        throw new InputException(
            $"{path}, line {line}: The file is UTF-8, but a character here is not. Retype it, and save the file as UTF-8; or name another encoding with --encoding."
        );
    }
}
