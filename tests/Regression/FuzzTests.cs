using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace PlsNetDesign.Regression;

/// <summary>Mutates valid files. Every outcome must be a result or a named input error. PLSNET_FUZZ_CASES sets the count.</summary>
public class FuzzTests : Workspace
{
    private static readonly string[] Tokens =
    [
        "",
        "0",
        "-1",
        "1e9",
        "1e28",
        "1e400",
        "79228162514264337593543950335",
        "-79228162514264337593543950335",
        "0.0000001",
        "999999999999",
        "null",
        "true",
        "\"",
        "\"\"",
        "[]",
        "{}",
        "[",
        "}",
        ",",
        ";",
        "\n",
        "\0",
        "\\ud800",
        "NaN",
        "1,250",
        "31/02/2027",
        "9999-12-31 23:59",
        "0001-01-01",
        "99:99",
        "sep=",
        "é",
    ];

    [Fact]
    public void No_mutation_crashes_a_reader()
    {
        var instance = InstanceFile.Read(Everything);
        var solved = Solver.Solve(instance);
        Array.ForEach(["i.json", "i.xlsx", "tables"], name => InstanceFile.Write(instance, At(name)));
        Array.ForEach(["plan.json", "plan.csv"], name => PlanFile.Write(solved, At(name)));
        Formats.InstanceFormats.Write(
            InstanceFile.Read(Case("times-far-from-zero")).Spec,
            At("rr"),
            Formats.InstanceFormat.SndRr,
            _ => { }
        );
        Write("b.txt", ReaderTests.Boland);
        Write("reference.csv", "instance,lower,upper\na.json,1.5,2\nb.json,infeasible,infeasible\n");

        Action Reading(string name) => () => Solver.Check(InstanceFile.Read(At(name)), solved.Plan!.Plan);
        Action Checking(string name) => () => Solver.Check(instance, PlanFile.Read(At(name), instance));
        (string File, Action Read)[] targets =
        [
            .. ((string[])["i.json", "i.json", "i.json", "i.xlsx", "i.xlsx", "b.txt", "b.txt"]).Select(name =>
                (At(name), Reading(name))
            ),
            .. ((string[])["tables", "rr"]).SelectMany(name =>
                Directory.GetFiles(At(name)).Order(StringComparer.Ordinal).Select(file => (file, Reading(name)))
            ),
            (At("plan.json"), Checking("plan.json")),
            (At("plan.csv"), Checking("plan.csv")),
            (At("reference.csv"), () => _ = new Studies.References(At("reference.csv"))),
        ];

        var cases = int.Parse(
            Environment.GetEnvironmentVariable("PLSNET_FUZZ_CASES") ?? "3000",
            CultureInfo.InvariantCulture
        );
        var (refused, crashes) = (0, new Dictionary<string, string>());
        for (var seed = 0; seed < cases; seed++)
        {
            var (random, (file, read)) = (new SeededRandom(seed), targets[seed % targets.Length]);
            var valid = File.ReadAllBytes(file);
            File.WriteAllBytes(
                file,
                file.EndsWith(".xlsx", StringComparison.Ordinal) && random.Chance(0.9)
                    ? MutateInside(valid, random)
                    : Mutate(valid, random)
            );
            var error = Record.Exception(read);
            if (error is InputException)
                refused++;
            else if (error is not null)
                crashes.TryAdd(error.StackTrace!, $"Seed {seed}, {FilePath.GetFileName(file)}: {error}");
            File.WriteAllBytes(file, valid);
        }

        Assert.True(crashes.Count == 0, string.Join("\n\n", crashes.Values));
        Assert.InRange(refused, cases / 10, cases * 95 / 100);
    }

    /// <summary>Most edits replace one word or number, which gets past the syntax to the meaning.</summary>
    private static byte[] Mutate(byte[] bytes, SeededRandom random)
    {
        for (var edits = random.Between(1, 3); edits > 0 && bytes.Length > 0; edits--)
        {
            int start = random.Below(bytes.Length),
                end = start,
                other = random.Below(bytes.Length);
            for (; start > 0 && char.IsLetterOrDigit((char)bytes[start - 1]); start--) { }
            for (; end < bytes.Length && char.IsLetterOrDigit((char)bytes[end]); end++) { }
            bytes = random.Below(12) switch
            {
                0 => bytes[..start],
                1 => [.. bytes[..start], (byte)random.Below(256), .. bytes[end..]],
                2 => [.. bytes[..start], .. bytes[Math.Min(bytes.Length, end + random.Below(40))..]],
                3 =>
                [
                    .. bytes[..start],
                    .. bytes[other..Math.Min(bytes.Length, other + random.Below(60))],
                    .. bytes[start..],
                ],
                _ => [.. bytes[..start], .. Encoding.UTF8.GetBytes(random.Pick(Tokens)), .. bytes[end..]],
            };
        }

        return bytes;
    }

    private static byte[] MutateInside(byte[] workbook, SeededRandom random)
    {
        using var buffer = new MemoryStream();
        buffer.Write(workbook);
        using (var archive = new ZipArchive(buffer, ZipArchiveMode.Update, leaveOpen: true))
        {
            using var part = random.Pick(archive.Entries).Open();
            var bytes = new byte[part.Length];
            part.ReadExactly(bytes);
            part.SetLength(0);
            part.Write(Mutate(bytes, random));
        }

        return buffer.ToArray();
    }
}
