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

    private IEnumerable<Method> OwnMethods() => Script.Formulations.Select(Method.Of);
}
