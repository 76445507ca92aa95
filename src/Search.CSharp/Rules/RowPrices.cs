using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// Multipliers for the rules' rows in the linear relaxation. A row with a negative coefficient has none, since the path
/// search needs prices of at least 0. Terms over dispatches count as 0, which only loosens a row.
/// </summary>
internal sealed class RowPrices(PathSpace space, RuleRows rules, float[] multipliers)
{
    /// <summary>By row.</summary>
    public float[] Multipliers => multipliers;

    /// <summary>What the rows' limits are worth.</summary>
    public double Allowance => rules.Rows.Select((row, r) => multipliers[r] * row.Limit).Sum();

    public static bool CanPrice(LinearRow row) =>
        row.HoldsWithoutPairs && Array.TrueForAll(row.Terms, term => term.Coefficient >= 0);

    /// <summary>The rules that this bound does not hold to in full.</summary>
    public static IEnumerable<Rule> LeftOut(PathSpace space, RuleRows rules)
    {
        bool IsCounted(RowTerm term) => !rules.Items.IsCount(term.Item) || CountsVehicles(space, rules, term.Item);
        return rules
            .Followed.Where(rule =>
                rule.DispatchRows.Count + rule.Conflicts.Count > 0
                || rule.Classes is not null
                || rule.IsInTree
                || !rule.Rows.TrueForAll(row =>
                    CanPrice(row) && row.Pairs is [] && Array.TrueForAll(row.Terms, IsCounted)
                )
            )
            .Select(rule => rule.Rule);
    }

    /// <summary>What a commodity pays for leaving in a column, on its leg there.</summary>
    public double OfFreight(Commodity commodity, int leg, in Column column)
    {
        var price = Of(leg, column.From);
        if (!rules.Weighs(column.Lane))
            return price;

        var perUnit = Of(rules.Items.Load(column.Lane), column.From);
        if (space.Lanes[column.Lane].To != commodity.Shipment.To)
            perUnit += Of(rules.Items.Transferred(column.Lane), column.From);
        return price + (perUnit * commodity.Amounts[0] / Ticks.PerUnit);
    }

    public double OfPath(Commodity commodity, int[] path, Columns columns)
    {
        var price = 0.0;
        foreach (var c in path)
            price += OfFreight(commodity, rules.LegOf(commodity.Shipment.Index, columns.All[c].Lane), columns.All[c]);
        return price;
    }

    /// <summary>What each vehicle of a column pays.</summary>
    public double OfVehicle(in Column column) =>
        CountsVehicles(space, rules, rules.Items.Vehicles(column.Lane))
            ? Of(rules.Items.Vehicles(column.Lane), column.From)
            : 0;

    /// <summary>By row: what the relaxation's flows and vehicles add up to.</summary>
    public double[] Activities(Commodity[] commodities, Columns columns, double[] vehicles)
    {
        var activities = new double[multipliers.Length];
        void Count(int item, long time, double count)
        {
            foreach (var term in rules.TermsOf(item))
                activities[term.Row] += rules.Windows[term.Window].Holds(time) ? count * term.Coefficient : 0;
        }

        foreach (var commodity in commodities)
        {
            foreach (var link in commodity.Links)
            {
                if (link.Flow <= 0)
                    continue;
                var lane = columns.All[link.Column].Lane;
                var time = columns.All[link.Column].From;
                var size = link.Flow * commodity.Amounts[0] / Ticks.PerUnit;
                Count(rules.LegOf(commodity.Shipment.Index, lane), time, link.Flow);
                Count(rules.Items.Load(lane), time, size);
                Count(rules.Items.Transferred(lane), time, space.Lanes[lane].To == commodity.Shipment.To ? 0 : size);
            }
        }
        foreach (var (c, column) in columns.All.Index())
        {
            if (CountsVehicles(space, rules, rules.Items.Vehicles(column.Lane)))
                Count(rules.Items.Vehicles(column.Lane), column.From, vehicles[c]);
        }
        return activities;
    }

    private static bool CountsVehicles(PathSpace space, RuleRows rules, int item) =>
        item == rules.Items.Vehicles(rules.Items.LaneOf(item))
        && space.Lanes[rules.Items.LaneOf(item)].Spec.Tariff.IsPerVehicle;

    private double Of(int item, long time)
    {
        var price = 0.0;
        foreach (var term in rules.TermsOf(item))
            price += rules.Windows[term.Window].Holds(time) ? multipliers[term.Row] * term.Coefficient : 0;
        return price;
    }
}
