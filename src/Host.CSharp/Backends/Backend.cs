namespace PlsNetDesign;

/// <summary>A solver for mixed-integer programs.</summary>
public enum Backend
{
    /// <summary>HiGHS, bundled. The default.</summary>
    Highs,

    /// <summary>SCIP, bundled.</summary>
    Scip,

    /// <summary>CP-SAT, bundled. It takes no model that needs a continuous variable.</summary>
    CpSat,

    /// <summary>CBC, bundled. It cannot be interrupted.</summary>
    Cbc,

    /// <summary>Gurobi through OR-Tools, if installed. Untested.</summary>
    Gurobi,

    /// <summary>Xpress through OR-Tools, if installed. Untested.</summary>
    Xpress,
}
