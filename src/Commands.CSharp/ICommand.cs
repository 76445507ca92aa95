namespace PlsNetDesign.Commands;

/// <summary>A command with its options. Null means that an option was not given.</summary>
internal interface ICommand
{
    /// <summary>Returns the exit code.</summary>
    int Run();
}
