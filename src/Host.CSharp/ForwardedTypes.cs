// Release 1.0 had these types in this assembly, where programs compiled against it look for them.
using System.Runtime.CompilerServices;
using PlsNetDesign;

[assembly: TypeForwardedTo(typeof(DateOrder))]
[assembly: TypeForwardedTo(typeof(DecimalMark))]
[assembly: TypeForwardedTo(typeof(ReadOptions))]
[assembly: TypeForwardedTo(typeof(Restriction))]
[assembly: TypeForwardedTo(typeof(SolveResult))]
[assembly: TypeForwardedTo(typeof(SolveStatus))]
