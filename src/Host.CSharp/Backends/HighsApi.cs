using System.Runtime.InteropServices;

namespace PlsNetDesign.Backends;

/// <summary>The C interface of the HiGHS library that OR-Tools bundles, which is built with 32-bit indices.</summary>
internal static unsafe partial class HighsApi
{
    public const int RowWise = 2;
    public const int Minimise = 1;
    public const int Error = -1;
    public const int FeasibleSolution = 2;
    public const int Optimal = 7;
    public const int Infeasible = 8;
    public const int UnboundedOrInfeasible = 9;
    public const int OnSimplexInterrupt = 1;
    public const int OnImprovingSolution = 4;
    public const int OnMipInterrupt = 6;

    private const string Library = "highs";

    static HighsApi() =>
        NativeLibrary.SetDllImportResolver(typeof(HighsApi).Assembly, (name, _, _) => name == Library ? Load() : 0);

    public static nint Load() =>
        NativeLibrary.Load(
            OperatingSystem.IsWindows() ? "highs.dll"
                : OperatingSystem.IsMacOS() ? "libhighs.1.dylib"
                : "libhighs.so.1",
            typeof(HighsApi).Assembly,
            null
        );

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_passMip")]
    public static partial int PassMip(
        nint highs,
        int columns,
        int rows,
        int nonZeros,
        int format,
        int sense,
        double offset,
        double[] cost,
        double[] lower,
        double[] upper,
        double[] rowLower,
        double[] rowUpper,
        int[] start,
        int[] index,
        double[] value,
        int[] integrality
    );

    [LibraryImport(Library, EntryPoint = "Highs_setSolution")]
    public static partial int SetSolution(nint highs, double[] columns, nint rows, nint columnDuals, nint rowDuals);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        nint highs,
        [Out] double[] columns,
        nint columnDuals,
        nint rows,
        nint rowDuals
    );

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int GetModelStatus(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getObjectiveValue")]
    public static partial double GetObjectiveValue(nint highs);

    // Options are only set by type, since HiGHS would read a number in a string by the process's locale.
    [LibraryImport(Library, EntryPoint = "Highs_setBoolOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, [MarshalAs(UnmanagedType.I4)] bool value);

    [LibraryImport(Library, EntryPoint = "Highs_setIntOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setDoubleOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, double value);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetChoice(nint highs, string option, string choice);

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string info, out int value);

    [LibraryImport(Library, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string info, out double value);

    [LibraryImport(Library, EntryPoint = "Highs_setCallback")]
    public static partial int SetCallback(
        nint highs,
        delegate* unmanaged<int, nint, nint, int*, nint, void> callback,
        nint state
    );

    [LibraryImport(Library, EntryPoint = "Highs_startCallback")]
    public static partial int StartCallback(nint highs, int kind);

    [LibraryImport(Library, EntryPoint = "Highs_getCallbackDataOutItem", StringMarshalling = StringMarshalling.Utf8)]
    public static partial double* GetCallbackItem(nint data, string item);
}
