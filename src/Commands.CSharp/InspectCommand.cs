using PlsNetDesign.Formats;
using PlsNetDesign.Reports;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet inspect</c>.</summary>
internal sealed record InspectCommand(string? Lane, string? Out, bool Json, Inputs Inputs) : ICommand
{
    public int Run()
    {
        if (Out is not null && Lane is null)
            throw new InputException("--out is for the plot of a lane's tariff. Name the lane with --lane.");
        OutputFile.Reserve(Out, Inputs.All);
        var problem = Problem.Of(Inputs.ReadInstance(), [], false, CancellationToken.None);
        if (Lane is null)
        {
            var facts = new InstanceFacts(problem);
            Console.Write(Json ? JsonLayout.Write(facts.ToJson()) : facts.ToText() + Environment.NewLine);
            return Exit.Done;
        }

        var network = problem.Network;
        var plot = new TariffPlot(
            network.Lane(Lane),
            network.Instance.Spec.Units,
            network.Shipments.Max(k => (decimal?)k.Spec.Size) ?? 1
        );
        Console.WriteLine(plot.Text());
        if (Out is not null)
            OutputFile.Write(Out, plot.Chart().ToString());
        return Exit.Done;
    }
}
