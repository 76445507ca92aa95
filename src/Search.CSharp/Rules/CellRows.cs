using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>The rules' rows in the cell model. No cell reaches over the end of a window, so each lies in it or not.</summary>
/// <param name="rules">The rows, all of which the bound follows.</param>
/// <param name="cells">The model's cells.</param>
/// <param name="charges">Counts each cell's dispatches and vehicles.</param>
/// <param name="entering">By slot: the columns of the departures in it.</param>
internal sealed class CellRows(RuleRows rules, Cells cells, CellCharges charges, List<int>?[] entering)
{
    private readonly Dictionary<(int Item, int Cell), List<int>> counts = [];

    /// <summary>Each key of a penalty gets a column that is at least the excess of each of its rows.</summary>
    public void AddTo(MipBuilder builder)
    {
        var penalties = Array.ConvertAll(
            rules.RowsOfCharge,
            _ => builder.AddColumn(0, double.PositiveInfinity, Domain.Continuous)
        );
        Array.ForEach(penalties, column => builder.AddCost(column, 1));
        foreach (var row in rules.Rows)
        {
            // Counting may add rows of its own, so it is done before this one begins.
            var terms = row.Terms.SelectMany(Columns, (term, column) => (Column: column, term.Coefficient)).ToList();
            if (
                row.Charge < 0
                && row.Terms.All(term => term.Item < rules.Items.Legs)
                && terms.Sum(term => Math.Max(0, term.Coefficient)) <= row.Limit
            )
                continue;
            terms.ForEach(term => builder.Add(term.Column, term.Coefficient));
            if (row.Charge >= 0)
                builder.Add(penalties[row.Charge], -1);
            builder.EndRow(double.NegativeInfinity, row.Limit);
        }
    }

    private IEnumerable<int> Columns(RowTerm term)
    {
        bool IsInWindow(int cell) => rules.Windows[term.Window].Holds(cells.Start[cell]);
        static IEnumerable<int> Between(int first, int end) => Enumerable.Range(first, end - first);
        if (term.Item < rules.Items.Legs)
            return Between(cells.FirstSlot[term.Item], cells.FirstSlot[term.Item + 1])
                .Where(slot => IsInWindow(cells.CellOf(term.Item, slot)))
                .SelectMany(slot => entering[slot] ?? []);
        var lane = rules.Items.LaneOf(term.Item);
        return Between(cells.FirstOfLane[lane], cells.FirstOfLane[lane + 1])
            .Where(IsInWindow)
            .SelectMany(cell => Count(term.Item, cell));
    }

    private List<int> Count(int item, int cell)
    {
        if (!counts.TryGetValue((item, cell), out var columns))
        {
            columns = charges.Counts(cell, ofVehicles: item == rules.Items.Vehicles(cells.Lane[cell]), entering);
            counts[(item, cell)] = columns;
        }
        return columns;
    }
}
