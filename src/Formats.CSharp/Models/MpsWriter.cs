using PlsNetDesign.Modelling;
using static PlsNetDesign.Figures;

namespace PlsNetDesign.Formats;

/// <summary>Writes a model in free MPS, with every digit.</summary>
internal static class MpsWriter
{
    public static void Write(CompiledModel model, TextWriter writer)
    {
        var mip = model.Mip;
        var names = new ExportNames(model);
        writer.WriteLine($"NAME {names.Model}\nROWS\n N cost");
        for (var r = 0; r < mip.Rows; r++)
            writer.WriteLine(
                $" {(mip.RowLower[r] == mip.RowUpper[r] ? 'E' : double.IsFinite(mip.RowUpper[r]) ? 'L' : 'G')} {names.Rows[r]}"
            );

        writer.WriteLine("COLUMNS");
        var entries = Enumerable
            .Range(0, mip.Rows)
            .SelectMany(r =>
                Enumerable
                    .Range(mip.RowStart[r], mip.RowStart[r + 1] - mip.RowStart[r])
                    .Select(entry => (Row: r, Entry: entry))
            )
            .ToLookup(at => mip.Column[at.Entry]);
        bool IsInteger(int column) => column >= 0 && column < mip.Columns && mip.Domain[column] == Domain.Integer;
        for (var c = 0; c <= mip.Columns; c++)
        {
            if (IsInteger(c) != IsInteger(c - 1))
                writer.WriteLine($" MARKER 'MARKER' '{(IsInteger(c) ? "INTORG" : "INTEND")}'");
            if (c < mip.Columns)
                writer.WriteLine($" {names.Columns[c]} cost {Exact(mip.Cost[c])}");
            foreach (var (row, entry) in entries[c])
                writer.WriteLine($" {names.Columns[c]} {names.Rows[row]} {Exact(mip.Value[entry])}");
        }

        writer.WriteLine("RHS");
        if (mip.Offset != 0)
            writer.WriteLine($" RHS cost {Exact(-mip.Offset)}");
        for (var r = 0; r < mip.Rows; r++)
        {
            if ((double.IsFinite(mip.RowUpper[r]) ? mip.RowUpper[r] : mip.RowLower[r]) is var side and not 0)
                writer.WriteLine($" RHS {names.Rows[r]} {Exact(side)}");
        }

        writer.WriteLine("BOUNDS");
        for (var c = 0; c < mip.Columns; c++)
            writer.WriteLine(
                double.IsFinite(mip.Upper[c])
                    ? $" UP BOUND {names.Columns[c]} {Exact(mip.Upper[c])}"
                    : $" PL BOUND {names.Columns[c]}"
            );
        writer.WriteLine("ENDATA");
    }
}
