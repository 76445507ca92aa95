namespace PlsNetDesign.Reports;

/// <summary>What is wrong with a plan, as a section of a page.</summary>
internal static class ViolationList
{
    /// <summary>Empty if the plan is valid.</summary>
    public static Markup Draw(CheckedPlan plan, string name)
    {
        static Markup Item(Violation violation) => $"<li>{violation.Message}";
        return plan.IsValid
            ? Markup.Empty
            : (Markup)
                $"""<section class="wide violations"><h2>What is wrong with {name}</h2><ol class="rows" tabindex="0">{plan.Violations.Select(Item)}</ol></section>""";
    }
}
