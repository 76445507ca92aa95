/// What keeps an instance from repeating, each with its place and a sentence with the remedy.
module internal PlsNetDesign.RepeatChecks

let private calendar (period: decimal) (subject: string) (hours: OpeningHours) : string list = [
    if isNull hours then
        ()
    elif not hours.Every.HasValue then
        $"{subject} do not repeat, but the plan does, every {period}. Let them repeat after a time that divides that, and leave out single dates."
    elif hours.Every.Value > 0m && period % hours.Every.Value <> 0m then
        $"{subject} repeat every {hours.Every}, which does not divide the plan's period of {period}. Change one of the two."
]

let private ofPeriod (spec: InstanceSpec) (period: decimal) : string list =
    let releases = spec.Shipments |> Array.map (_.Release >> float)
    let spread = if releases.Length = 0 then 0.0 else Array.max releases - Array.min releases
    let travel = spec.Lanes |> Array.fold (fun most lane -> max most (float lane.Time)) 0.0

    match TariffChecks.quantity "The period" period with
    | [] when not (Ticks.isExact period) -> [
        $"The period of {period} has over six decimal places. Use a smaller unit of time."
      ]
    | [] when (spread + travel * float spec.Terminals.Length) / float period > Limits.Laps -> [
        $"The releases and travel times span over {Figures.Count Limits.Laps} periods of {period}. Check the period's unit."
      ]
    | found -> found

let problems (spec: InstanceSpec) (period: decimal) : (Place * string list) list =
    let at (list: string) (index: int) (field: string) = { List = list; Index = index; Field = field }

    match ofPeriod spec period with
    | [] -> [
        for i, t in Array.indexed spec.Terminals do
            at "terminals" i "hours", calendar period $"The hours of {t.Id}" t.Conditions.Hours

        for i, lane in Array.indexed spec.Lanes do
            at "lanes" i "departures", calendar period $"The departures on {lane.Id}" lane.Conditions.Departures

        for i, rule in Array.indexed spec.Rules do
            match rule.ValueOf "every" with
            | :? decimal as every when every > 0m && period % every <> 0m ->
                at "rules" i "every",
                [
                    $"""The shifts of {rule.Kind} at {rule.ValueOf "terminal"} last {every}, which does not divide the plan's period of {period}. Change one of the two."""
                ]
            | _ -> ()
      ]
    | found -> [ at "repeatEvery" 0 "", found ]
