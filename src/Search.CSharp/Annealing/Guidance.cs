namespace PlsNetDesign.Search;

/// <summary>
/// The bound's duals for the conditions, which tell the annealer what those are worth. Each is null until it is known, and
/// never changes. Only the conditions themselves look inside.
/// </summary>
internal readonly record struct Guidance(double[]? Potentials, float[]? Multipliers);
