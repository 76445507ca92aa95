using PlsNetDesign.Modelling;
using static PlsNetDesign.Figures;

namespace PlsNetDesign.Formats;

/// <summary>Writes a model in the CPLEX LP format, with every digit.</summary>
internal static class LpWriter
{
    /// <summary>With names of limited length, this keeps lines within what the strictest readers allow.</summary>
    private const int TermsPerLine = 3;

    public static void Write(CompiledModel model, TextWriter writer)
    {
        var mip = model.Mip;
        var names = new ExportNames(model);
        var columns = Enumerable.Range(0, mip.Columns);
        static string Signed(double value) => $" {(value < 0 ? '-' : '+')} {Exact(Math.Abs(value))}";

        // The format has no empty sum.
        string Sum(IEnumerable<(int Column, double Value)> terms) =>
            string.Join(
                "\n  ",
                terms
                    .Select(term => $"{Signed(term.Value)} {names.Columns[term.Column]}")
                    .DefaultIfEmpty($" 0 {names.Columns.FirstOrDefault("nothing")}")
                    .Chunk(TermsPerLine)
                    .Select(line => string.Concat(line))
            );

        writer.WriteLine($"\\ {names.Model}\nMinimize");
        writer.WriteLine(
            $" cost:{Sum(columns.Where(c => mip.Cost[c] != 0).Select(c => (c, mip.Cost[c])))}{(mip.Offset == 0 ? "" : Signed(mip.Offset))}"
        );
        writer.WriteLine("Subject To");
        for (var r = 0; r < mip.Rows; r++)
        {
            var terms = Enumerable
                .Range(mip.RowStart[r], mip.RowStart[r + 1] - mip.RowStart[r])
                .Select(entry => (mip.Column[entry], mip.Value[entry]));
            var (sense, side) =
                mip.RowLower[r] == mip.RowUpper[r] ? ("=", mip.RowUpper[r])
                : double.IsFinite(mip.RowUpper[r]) ? ("<=", mip.RowUpper[r])
                : (">=", mip.RowLower[r]);
            writer.WriteLine($" {names.Rows[r]}:{Sum(terms)} {sense} {Exact(side)}");
        }

        // GLPK takes no model without a row.
        if (mip.Rows == 0)
            writer.WriteLine($" empty:{Sum([])} >= 0");
        writer.WriteLine("Bounds");
        foreach (var c in columns.Where(c => double.IsFinite(mip.Upper[c])))
            writer.WriteLine($" 0 <= {names.Columns[c]} <= {Exact(mip.Upper[c])}");
        writer.WriteLine("General");
        foreach (var c in columns.Where(c => mip.Domain[c] == Domain.Integer))
            writer.WriteLine($" {names.Columns[c]}");
        writer.WriteLine("End");
    }
}
