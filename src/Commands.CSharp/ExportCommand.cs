using PlsNetDesign.Formats;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet export</c>.</summary>
internal sealed record ExportCommand(MethodOptions Method, string? Out, Inputs Inputs) : ICommand
{
    public int Run()
    {
        var path =
            Out ?? throw new InputException("export needs a file to write. Add --out FILE.mps or --out FILE.lp.");
        OutputFile.Reserve(path, Inputs.All);
        var formulation =
            Method.Choose(Search.FormulationMethod.Cons).Formulation
            ?? throw new InputException(
                "search is not a formulation, so there is nothing to export. Use --method cons or --method ten."
            );
        var problem = Problem.Of(
            Inputs.ReadInstance(),
            Method.Script.Rules,
            formulation.IsPublished,
            CancellationToken.None
        );
        if (Stranded.reasons(problem.Network) is [_, ..] stranded)
        {
            Console.Error.WriteLine(string.Join('\n', stranded));
            return Exit.Infeasible;
        }

        var model = formulation.Compile(problem, CancellationToken.None);
        foreach (var remark in model.Notes.Concat(model.Restrictions).Concat(problem.Listed.Restrictions))
            Console.Error.WriteLine($"Note: {remark}");
        Solver.Export(model, path);
        Console.WriteLine(model);
        return Exit.Done;
    }
}
