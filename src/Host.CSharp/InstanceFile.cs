using PlsNetDesign.Formats;

namespace PlsNetDesign;

/// <summary>Reads and writes instances.</summary>
public static class InstanceFile
{
    /// <summary>Reads JSON, a Boland text file, a workbook, or a folder of tables or of SND-RR, recognised by content.</summary>
    /// <exception cref="InputException">With all the problems of the input.</exception>
    public static Instance Read(string path, ReadOptions? options = null) =>
        InstanceFormats.Read(path, options ?? new ReadOptions());

    /// <summary>Writes JSON (.json), a workbook (.xlsx), a Boland file (.txt), or for any other name a folder of CSV tables.</summary>
    /// <exception cref="InputException">The format cannot hold the instance, or the file cannot be written.</exception>
    public static void Write(Instance instance, string path)
    {
        ArgumentNullException.ThrowIfNull(instance);
        InstanceFormats.Write(instance.Spec, path, InstanceFormats.ByName(path), _ => { });
    }
}
