using System.Diagnostics;
using PlsNetDesign.Formats;
using PlsNetDesign.Modelling;
using PlsNetDesign.Scripts;

namespace PlsNetDesign.Commands;

/// <summary>What the command line and the settings file asked for. Null means that an option was not given.</summary>
internal sealed class Settings
{
    private (Rule[] Rules, Formulation[] Formulations)? script;

    /// <summary>Started with the command, since its time limit covers reading too.</summary>
    public Stopwatch Clock { get; } = Stopwatch.StartNew();

    public IReadOnlyList<string> Inputs { get; set; } = [];

    // The method and its limits.
    public string? Method { get; set; }
    public string? Solver { get; set; }
    public double? Gap { get; set; }
    public double? TimeLimit { get; set; }
    public int? Threads { get; set; }
    public int? Seed { get; set; }
    public long? Iterations { get; set; }
    public bool NoPrune { get; set; }
    public bool Strengthen { get; set; }
    public decimal? Period { get; set; }

    // Input.
    public string? Config { get; set; }
    public string? Rules { get; set; }
    public string? Start { get; set; }
    public string? Decimal { get; set; }
    public string? Dates { get; set; }

    // Output.
    public string? Out { get; set; }
    public string? Report { get; set; }
    public string? Format { get; set; }
    public string? Lane { get; set; }
    public bool Json { get; set; }
    public bool Quiet { get; set; }
    public bool Measure { get; set; }

    // Random instances.
    public string? Against { get; set; }
    public int? Count { get; set; }
    public bool Wide { get; set; }
    public int? Shipments { get; set; }
    public int? Segments { get; set; }
    public int? Terminals { get; set; }
    public int? Days { get; set; }
    public bool Study { get; set; }

    // Studies.
    public string? Reference { get; set; }
    public bool Update { get; set; }
    public string? Junit { get; set; }
    public IReadOnlyList<string> Runs { get; set; } = [];
    public string? Profile { get; set; }
    public string? Plans { get; set; }
    public string? Shard { get; set; }
    public IReadOnlyList<string> Merge { get; set; } = [];

    /// <summary>Every file that the command reads, which no output may replace.</summary>
    public IEnumerable<string?> FilesRead =>
        [
            .. Inputs,
            .. Inputs.Where(Directory.Exists).SelectMany(TableFolder.Files).Where(TableFolder.IsTable),
            .. Merge,
            Start,
            Config,
            Rules,
        ];

    public Backend Backend =>
        Choose(
            "--solver",
            Solver ?? "highs",
            Enum.GetValues<Backend>().Select(backend => (backend.ToString().ToLowerInvariant(), backend))
        );

    public Rule[] ScriptRules => Script.Rules;

    public ReadOptions ReadOptions =>
        new()
        {
            DecimalMark = Decimal is null
                ? DecimalMark.Detect
                : Choose("--decimal", Decimal, [("point", DecimalMark.Point), ("comma", DecimalMark.Comma)]),
            DateOrder = Dates is null
                ? DateOrder.Detect
                : Choose("--dates", Dates, [("dmy", DateOrder.DayFirst), ("mdy", DateOrder.MonthFirst)]),
            OnWarning = Warn,
        };

    /// <summary>The compiler is large, and is only loaded for a script.</summary>
    private (Rule[] Rules, Formulation[] Formulations) Script =>
        script ??= Rules is null ? ([], []) : RuleScript.Load(Rules);

    public static void Warn(string warning) => Console.Error.WriteLine($"Warning: {warning}");

    public static T Choose<T>(string option, string name, IEnumerable<(string Name, T Value)> choices)
    {
        foreach (var choice in choices)
        {
            if (choice.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                return choice.Value;
        }

        throw new InputException(
            $"{option} is \"{name}\". Give one of {string.Join(", ", choices.Select(choice => choice.Name))}."
        );
    }

    public Instance ReadInstance(string path) => InstanceFile.Read(path, ReadOptions);

    public SolveOptions ToOptions()
    {
        var defaults = new SolveOptions();
        if (TimeLimit is <= 0 or double.NaN)
            throw new InputException($"--time-limit is {TimeLimit}. Give a number of seconds above 0.");
        var options = new SolveOptions
        {
            Formulation = Formulation(Method ?? "search", NoPrune, Strengthen),
            Backend = Backend,
            Gap = Gap ?? defaults.Gap,
            TimeLimit = TimeLimit is { } seconds
                ? TimeSpan.FromSeconds(Math.Clamp(seconds, 1e-3, 1e9))
                : defaults.TimeLimit,
            Threads = Threads ?? defaults.Threads,
            Seed = Seed ?? defaults.Seed,
            Iterations = Iterations,
            Rules = ScriptRules,
        };
        options.Validate();
        return options;
    }

    /// <summary>Null for search. A script's formulations go by their names.</summary>
    public Formulation? Formulation(string method, bool noPrune, bool strengthen) =>
        method.ToUpperInvariant() switch
        {
            "SEARCH" => null,
            "CONS" => noPrune ? Cons.Unpruned : Cons.Pruned,
            "TEN" when Period is { } period => Ten.WithPeriod(period, strengthen),
            "TEN" => strengthen ? Ten.Strengthened : Ten.Plain,
            _ => Choose<Formulation?>(
                "The method",
                method,
                [
                    ("search", null),
                    ("cons", null),
                    ("ten", null),
                    .. Script.Formulations.Select(own => (own.Name, (Formulation?)own)),
                ]
            ),
        };

    /// <summary>The limits that were given, as options for another process.</summary>
    public IEnumerable<(string Option, string Value)> Limits()
    {
        (string Option, IConvertible? Value)[] limits =
        [
            ("--solver", Solver),
            ("--gap", Gap),
            ("--time-limit", TimeLimit),
            ("--threads", Threads),
            ("--seed", Seed),
            ("--iterations", Iterations),
        ];
        return limits
            .Where(limit => limit.Value is not null)
            .Select(limit => (limit.Option, limit.Value!.ToString(System.Globalization.CultureInfo.InvariantCulture)));
    }
}
