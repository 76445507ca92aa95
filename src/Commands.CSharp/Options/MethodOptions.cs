using PlsNetDesign.Modelling;
using PlsNetDesign.Search;

namespace PlsNetDesign.Commands;

/// <summary>Which method was asked for, and in which variant. A script's formulations go by their names.</summary>
internal sealed record MethodOptions(string? Name, bool NoPrune, decimal? Period, bool Strengthen, Script Script)
{
    public Method Choose(Method otherwise)
    {
        var ten =
            Period is { } period ? Ten.WithPeriod(period, Strengthen)
            : Strengthen ? Ten.Strengthened
            : Ten.Plain;
        var methods = new[] { Method.Search, Method.Of(NoPrune ? Cons.Unpruned : Cons.Pruned), Method.Of(ten) }.Concat(
            OwnMethods()
        );
        return methods.FirstOrDefault(method =>
                method.Name.Equals(Name ?? otherwise.Name, StringComparison.OrdinalIgnoreCase)
            ) ?? throw new InputException($"The method is \"{Name}\". Give one of {string.Join(", ", methods)}.");
    }

    /// <summary>Whether a variant was asked for that the method does not have.</summary>
    public bool Misfits(Method method) =>
        (NoPrune && method.Name != Cons.Pruned.Name)
        || ((Strengthen || Period is not null) && method.Name != Ten.Plain.Name);

    /// <summary>What to say of the script's formulations, if a command that uses one method leaves some unused.</summary>
    public string? Unused =>
        Name is null && Script.Formulations is [_, ..] all
            ? $"{Script.Path}: Its formulations are not used: {string.Join(", ", all.Select(own => own.Name))}. Choose one with --method."
        : Script.Formulations.FirstOrDefault(own =>
            own.Name.Equals(Name, StringComparison.OrdinalIgnoreCase) && own != Choose(Method.Search).Formulation
        )
            is { } hidden
            ? $"{Script.Path}: A formulation is not used, since another is called \"{hidden.Name}\" too. Give it a name of its own with .Named."
        : null;

    public IEnumerable<Method> OwnMethods() => Script.Formulations.Select(Method.Of);
}
