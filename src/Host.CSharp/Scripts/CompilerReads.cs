using System.Collections.Concurrent;
using FSharp.Compiler.IO;
using Microsoft.FSharp.Core;

namespace PlsNetDesign.Scripts;

/// <summary>Stands in for the compiler's file system, and notes every file that it reads or looks for.</summary>
internal sealed class CompilerReads : DefaultFileSystem
{
    private readonly ConcurrentDictionary<string, string> files = [];
    private readonly Predicate<string> matters;

    private CompilerReads(Predicate<string> matters) => this.matters = matters;

    /// <summary>Runs the compiler, and returns the files that matter with their fingerprints from just before it read them.</summary>
    public static (T Result, Dictionary<string, string> Files) During<T>(Func<T> compile, Predicate<string> matters)
    {
        var before = FileSystemAutoOpens.FileSystem;
        var reads = new CompilerReads(matters);
        FileSystemAutoOpens.FileSystem = reads;
        try
        {
            return (compile(), reads.files.ToDictionary());
        }
        finally
        {
            FileSystemAutoOpens.FileSystem = before;
        }
    }

    public override Stream OpenFileForReadShim(
        string filePath,
        FSharpOption<bool>? useMemoryMappedFile,
        FSharpOption<bool>? shouldShadowCopy
    )
    {
        Note(filePath);
        return base.OpenFileForReadShim(filePath, useMemoryMappedFile, shouldShadowCopy);
    }

    public override bool FileExistsShim(string fileName)
    {
        Note(fileName);
        return base.FileExistsShim(fileName);
    }

    private void Note(string file)
    {
        var full = FilePath.GetFullPath(file);
        if (matters(full))
            files.GetOrAdd(full, ScriptCache.Fingerprint);
    }
}
