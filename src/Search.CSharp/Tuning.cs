namespace PlsNetDesign.Search;

/// <summary>Every tuning constant of the default method. None of them affects whether a bound or a plan is valid.</summary>
internal static class Tuning
{
    // Price steps. A step's length is a share of what the leg would be charged alone.
    public const float Momentum = 0.85f;

    /// <summary>How fast a slot's activity, the running mean of its subgradient's size, forgets.</summary>
    public const float ActivityDecay = 0.006f;
    public const float FirstActivity = 0.003f;

    /// <summary>Keeps the steps of a slot that has long been still from growing without limit.</summary>
    public const float LeastActivity = 0.0005f;

    /// <summary>From this share of a round on, its steps are sampled and its bound is taken.</summary>
    public const double SettledShare = 0.4;

    /// <summary>A cell in which nothing was bought or sold for this many steps is mostly skipped.</summary>
    public const int Patience = 8;

    /// <summary>How many timed paths are kept for each shipment, and the most steps between two searches for another.</summary>
    public const int PooledPaths = 24;
    public const int LongestWait = 32;

    // Ascent.
    public static readonly Pace Pace = new(Step: 1, StepShrink: 0.65, RoundGrowth: 1.5, CutShare: 0.05, Spread: 0);
    public static readonly Stepping FirstStepping = new(
        Length: 100,
        First: 0.07,
        Decay: 0.1,
        AveragedShare: 0.1,
        ProveEvery: 32
    );
    public const int LongestRound = 3000;
    public const int FewestRounds = 3;
    public const double SecondStep = 0.03;
    public const double LeastStep = 0.001;

    /// <summary>Ascent goes on while a round gains this share of what is missing, or of one shipment's cost.</summary>
    public const double PayingGain = 0.1;

    // Dense graphs, which have over so many legs for each shipment.
    public const int DenseLegs = 40;
    public static readonly Pace DensePace = new(
        Step: 0.55,
        StepShrink: 0.88,
        RoundGrowth: 1.25,
        CutShare: 0.04,
        Spread: 0.7
    );
    public const double DenseHot = 0.33;
    public const double DenseGrowth = 20;
    public const int UsedLegsScanned = 12;
    public const int DensePatience = 4;
    public const double DenseUnguidedChance = 0.005;
    public const int DenseSlotsPerMove = 450;

    /// <summary>Each shipment's whole graph is searched every so many steps, and what it takes is kept for so many.</summary>
    public const int SiftEvery = 4;
    public const int SiftMemory = 60;

    /// <summary>Each round spreads this share of what the last one did.</summary>
    public const double SpreadShrink = 0.8;

    /// <summary>This share of the moves opens dispatches only on the relaxation's legs, once there are enough samples.</summary>
    public const double GuidedOpeningShare = 0.9;
    public const int SamplesToTrust = 30;

    /// <summary>After so many moves for each shipment, the annealer only keeps its thread in one epoch of each cycle.</summary>
    public const int MovesBeforeLending = 2500;
    public const int LendingCycle = 3;

    // The cell oracle.
    public const int OracleNodes = 5000;

    /// <summary>Likewise with several measures, when only a subgradient is wanted.</summary>
    public const int RoomNodes = 200;

    /// <summary>And when a bound is.</summary>
    public const int BoundRoomNodes = 2000;

    /// <summary>The exact search is not tried on a cell that has more pairs of offers than this for each node.</summary>
    public const int PairsPerNode = 4;

    /// <summary>How many weighted means a cell is tried with in its place, and how far apart they lie.</summary>
    public const int Reweighings = 3;
    public const double ReweighingStep = 3;

    /// <summary>A potential's step for each vehicle of surplus, as a share of a price's step on a typical empty run.</summary>
    public const double PotentialStep = 0.1;
    public const int DeepestBranch = 200;
    public const int MostOffersCounted = 128;

    // Branching.
    public static readonly Stepping NodeStepping = new(
        Length: 384,
        First: 0.01,
        Decay: 0.02,
        AveragedShare: 0.05,
        ProveEvery: 64
    );
    public const double NodeCutShare = 0.05;
    public const int BranchSteps = 40_000;

    /// <summary>A cell with more profit is bound by whole vehicles, which its two parts could escape by taking turns.</summary>
    public const double MostProfitToCut = 0.1;

    /// <summary>Splits of a leaf are tried until one yields this share of what the next promises, or so many have been.</summary>
    public const double EnoughOfPromise = 0.4;
    public const int MostSplitsTried = 6;

    /// <summary>A side that gains nothing counts as this share of its promise, so that the other side still matters.</summary>
    public const double LeastGain = 0.02;

    /// <summary>A surcharge's step for each vehicle beyond its limit, as a multiple of a price's, and the most that count.</summary>
    public const double SurchargeStep = 6;
    public const double MostExcess = 2;

    /// <summary>A small instance is better off with the MIP solver than with many steps.</summary>
    public const int BranchStepsPerShipment = 1000;

    /// <summary>A branch settles one local candidate, which is lost among the many of a larger instance.</summary>
    public const int MostShipmentsToBranch = 450;

    /// <summary>A cell that is heavy in fewer of the samples than this counts as never heavy.</summary>
    public const double Seldom = 0.04;

    /// <summary>What a stretch is worth for each of its ends that lies inside its lane's time.</summary>
    public const double InnerEndDiscount = 0.5;

    /// <summary>A side's pseudo-cost starts at the average times the optimism, which counts as this many tries.</summary>
    public const double PriorWeight = 0.5;
    public const double Optimism = 1.2;
    public const long MostOpenPrices = 200_000_000;

    // The cell model. Its limits double with each turn.
    public const int FirstColumns = 3000;
    public const double FirstSeconds = 1;

    /// <summary>Subgradient steps do not reach a gap below this, so the cell model gets larger limits at once.</summary>
    public const double TightGap = 0.0005;
    public const int TightColumns = 40_000;
    public const double TightSeconds = 50;

    /// <summary>How many departures are looked at before the model counts as too large.</summary>
    public const int MostDepartures = 20_000_000;
    public const int FirstNodes = 100;
    public const int SolvesPerTurn = 6;
    public const int IterationsPerTurn = 500;
    public const int MostMisses = 12;
    public const int MostConsolidations = 100;

    /// <summary>A vehicle's capacity in a row, which sets the share of it that a solver's tolerance can overlook.</summary>
    public const double RowScale = 100;

    // Annealing. Cycles are in moves for each shipment, and temperatures are shares of a typical charge alone.
    public const int FirstCycle = 40;
    public const double CycleGrowth = 2.5;

    /// <summary>A cycle settles early which lanes get vehicles, so many tries at that beat a slower one.</summary>
    public const double LongestCycle = 1500;
    public const int StaleCycles = 10;

    /// <summary>After so many cycles without a better plan, a thread gives most of its time to branching.</summary>
    public const int CyclesBeforeBranching = 4;
    public const double Hot = 0.45;
    public const double Cold = 0.07;

    /// <summary>Over this last share of a cycle, the temperature falls to 0.</summary>
    public const double QuenchShare = 0.15;
    public const int MostRemoved = 15;
    public const int MostOnClosedDispatch = 30;
    public const int MostLegsScanned = 64;
    public const int WaysOnTried = 3;

    // How often a move makes each choice.
    public const double OpenShare = 0.4;
    public const double CloseShare = 0.2;
    public const double AboardShare = 0.7;
    public const double HeaviestFirstShare = 0.3;
    public const double GuidedSeedShare = 0.9;
    public const double DiscountedShare = 0.6;

    /// <summary>The discount on a leg grows by this with each of the relaxation's samples that uses it, up to 1.</summary>
    public const double DiscountPerUse = 0.025;

    /// <summary>A shipment that could meet a leg is removed with this chance, plus the gain times its use of the lane.</summary>
    public const double UnguidedChance = 0.04;
    public const double GuideGain = 2;

    /// <summary>How often a move goes by the relaxation's potentials, and not by those of the draft's own empties.</summary>
    public const double RelaxedPotentialsShare = 0.7;

    // Handing over to CONS, by the number of consolidations: where it is quick, and where it may finish a proof.
    public const int FewConsolidations = 1_000;
    public const int SmallEnoughForCons = 20_000;

    // Under rules. The search without them and each first pool get a share of the time left.
    public const double SearchShare = 0.15;

    /// <summary>The share of the time after which an annealer without a valid plan asks CONS for one.</summary>
    public const double PlanlessShare = 0.5;

    /// <summary>No item of a row counts as worth less than this share of the mean.</summary>
    public const double LeastScale = 0.05;

    /// <summary>A multiplier's step, as a share of a price's.</summary>
    public const double MultiplierStep = 0.3;

    /// <summary>The mean square excess that a row starts with. Less makes its first steps longer.</summary>
    public const double FirstSquares = 0.03;

    /// <summary>The factor on the multiplier and the weight of a row that just forbids its items.</summary>
    public const double ForbiddingScale = 100;

    /// <summary>The factor on the highest price on a lane whose dispatches or vehicles are counted.</summary>
    public const float CountedCeiling = 2f;

    /// <summary>A row's weight beside its multiplier, as a share of its scale: at first, and at least.</summary>
    public const double FirstWeight = 0.3;
    public const double LeastWeight = 0.02;

    /// <summary>The factors on a weight every quarter sweep: while its row is broken, likewise at the end of a cycle, and while it holds.</summary>
    public const double WeightRise = 1.05;
    public const double QuenchRise = 1.2;
    public const double WeightFall = 0.99;

    /// <summary>Breaking a row at all counts as an excess of this share of its mean coefficient.</summary>
    public const double BreakingCost = 0.2;

    /// <summary>New multipliers are taken after one reweighing for so many rows.</summary>
    public const int RowsPerReweighing = 5000;

    /// <summary>How often a move also removes the shipments that a rule pits against a path.</summary>
    public const double RivalShare = 0.6;

    public const double PoolShare = 1.0 / 3;
    public const double PoolGap = 0.02;
    public const int FirstNeighbourhood = 12;
    public const int LargestNeighbourhood = 500;

    /// <summary>A neighbourhood grows while its solves are quicker than this, and shrinks otherwise.</summary>
    public const double NeighbourhoodSeconds = 0.7;
    public const double NeighbourhoodGrowth = 1.1;
    public const double NeighbourhoodShrink = 0.85;
    public const double NeighbourhoodLimit = 4 * NeighbourhoodSeconds;
    public const double SecondsPerLeg = 1e-4;

    /// <summary>Under an iteration budget, a neighbourhood counts as so many price steps, and gets so many nodes.</summary>
    public const int NeighbourhoodEffort = 200;

    /// <summary>After this many neighbourhoods without a gain, the complete model gets its turn if it is small enough.</summary>
    public const int IdleNeighbourhoods = 15;

    /// <summary>The most consolidations that a neighbourhood builds on one lane around one dispatch.</summary>
    public const int MostPerCore = 40;

    /// <summary>Below these draws, a neighbourhood grows by any shipment, and by a shipment's companions.</summary>
    public const double UnrelatedShare = 0.05;
    public const double CompanionShare = 0.5;

    /// <summary>A test for a conflict that takes longer counts as feasible, which only makes the answer longer.</summary>
    public const double SecondsPerConflictTest = 5;

    // Sharing out the work.
    public const int SlotsPerEpoch = 100_000;
    public const int MovesPerSlice = 32;

    /// <summary>A move takes about as long as pricing this many slots.</summary>
    public const int SlotsPerMove = 150;

    /// <summary>Once the annealer is stale, the bound gets this many times the annealer's time.</summary>
    public const int StaleSlowdown = 3;
    public const int StepsPerThread = 10_000;
}
