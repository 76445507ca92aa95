namespace PlsNetDesign

/// The instance's unit of time.
[<Measure>]
type time

/// The instance's unit of size.
[<Measure>]
type load

/// The instance's currency.
[<Measure>]
type money
