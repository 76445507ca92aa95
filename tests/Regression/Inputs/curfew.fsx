open PlsNetDesign
open PlsNetDesign.Modelling

let f =
    family "curfew" (fun (m: ConsModel) -> [
        let legs = m.Network.LegsOn(m.Network.Lane "A>H")
        let late = m.Scope.Binaries("late", legs)

        for leg in legs do
            (leg, 1) => (m.Departs leg .<= 20.0<time> + 100.0<time> * late[leg])
            (leg, 2) => (m.Departs leg .>= 26.0<time> * late[leg])
    ])

let mine = Cons.unpruned.Add(f).Named("mine").DeclareExact()
