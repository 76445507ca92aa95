open PlsNetDesign.Modelling

/// Valid for TEN: a shipment only travels on an arc if one of the arc's segments is active.
let needsSegment =
    family "needsSegment" (fun (m: TenModel) -> [
        for arc in m.Arcs do
            for move in arc.Moves do
                move => (m.Travels move .<= sum (m.SegmentsOf arc) m.Active)
    ])

let tight = Ten.plain.Add(needsSegment).Named("tight").DeclareExact()
