namespace PlsNetDesign.Search;

internal static class Tune
{
    public static double Get(string name, double value) => Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
    public static readonly bool Logs = Get("LOG", 0) > 0;
    public static readonly System.Diagnostics.Stopwatch Clock = System.Diagnostics.Stopwatch.StartNew();
    public static void Log(string text) { if (Logs) Console.Error.WriteLine($"{Clock.Elapsed.TotalSeconds:F2} {text}"); }
}
