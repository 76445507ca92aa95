namespace PlsNetDesign.Regression;

public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs a shell, signals or links." : null;
}
