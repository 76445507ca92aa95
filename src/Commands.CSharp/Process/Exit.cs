namespace PlsNetDesign.Commands;

/// <summary>The exit codes, and the one place where an exception becomes a message.</summary>
internal static class Exit
{
    public const int Done = 0;
    public const int Violation = 1;
    public const int BadInput = 2;
    public const int Infeasible = 3;
    public const int NoPlan = 4;
    public const int Bug = 70;

    public static void Note(string note) => Console.Error.WriteLine($"Note: {note}");

    public static void Warn(string warning) => Console.Error.WriteLine($"Warning: {warning}");

    public static int Guard(Func<int> command)
    {
        try
        {
            return command();
        }
        catch (Exception error)
        {
            var cause = error is AggregateException aggregate ? aggregate.GetBaseException() : error;
            var (code, message) = cause switch
            {
                InputException => (BadInput, cause.Message),
                OutOfMemoryException => (
                    BadInput,
                    "There is not enough memory for this input. Split the instance, or allow fewer paths."
                ),
                IOException => (BadInput, $"Reading or writing failed: {cause.Message}"),
                _ when Environment.GetEnvironmentVariable("PLSNET_DEBUG") is not null => (Bug, cause.ToString()),
                _ => (
                    Bug,
                    $"plsnet has a bug: {cause.Message}\nPlease report it with the input, and with what it prints when PLSNET_DEBUG=1 is set."
                ),
            };
            Console.Error.WriteLine(message);
            return code;
        }
    }
}
