using System.Diagnostics;
using System.IO.Compression;
using PlsNetDesign.Formats;

namespace PlsNetDesign.Regression;

/// <summary>Interrupts, failing disks, and input past the stated limits.</summary>
public class FaultTests : Workspace
{
    [UnixFact]
    public void A_long_solve_saves_as_it_goes_and_a_signal_ends_it_with_its_best()
    {
        Run(0, "generate", "--shipments", "400", "--out", "big.json");
        var solve = Start("solve", "big.json", "--gap", "0", "--time-limit", "3600", "--out", "plan.json");
        Assert.True(
            SpinWait.SpinUntil(() => File.Exists(At("plan.json")) || solve.WaitForExit(50), TimeSpan.FromMinutes(2))
        );
        Run(0, "check", "big.json", "plan.json");
        Process.Start("sh", ["-c", $"kill -TERM {solve.Id}"]).WaitForExit();
        Assert.Equal(
            (0, true),
            Finish(solve) is var outcome ? (outcome.Code, outcome.Out.Contains("feasible")) : default
        );
        Run(0, "check", "big.json", "plan.json");
    }

    /// <summary>HiGHS prints only on rare models, so a script stands in for it.</summary>
    [UnixFact]
    public void What_native_code_prints_stays_off_standard_output()
    {
        Write(
            "noisy.fsx",
            """
            [<System.Runtime.InteropServices.DllImport("libc")>]
            extern nativeint write(int descriptor, string text, nativeint length)
            let noisy = PlsNetDesign.Modelling.RuleSyntax.rule "noisy" (fun _ -> write(1, "stray", 5n) |> ignore; [])
            """
        );
        var outcome = Run(0, "solve", Case("three-segments"), "--rules", "noisy.fsx", "--json");
        Assert.Equal((true, 1100), (outcome.Error.Contains("stray"), (double)outcome.Json["cost"]!));
        Assert.Contains("plsnet-instance/1", Run(0, "generate", "--out", "/dev/stdout").Out);
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_whole()
    {
        var path = Write("plan.json", "old");
        Assert.Contains(
            "No space left",
            Refusal(() =>
                OutputFile.Write(
                    path,
                    stream =>
                    {
                        stream.WriteByte(1);
                        throw new IOException("No space left on device");
                    }
                )
            )
        );
        Assert.Equal(["old"], Directory.GetFiles(Folder).Select(File.ReadAllText));
    }

    [Fact]
    public void Tables_that_belong_together_are_replaced_all_or_none()
    {
        var first = Write("out/lanes.csv", "old");
        Directory.CreateDirectory(At("out/shipments.csv"));
        Assert.Contains("It is a folder", Refusal(() => InstanceFile.Write(InstanceFile.Read(Ltl), At("out"))));
        Assert.Equal([first], Directory.GetFiles(At("out")));
        Assert.Equal("old", File.ReadAllText(first));
    }

    [Theory]
    [InlineData("abcd", "abcd"), InlineData("abcde", "abc…"), InlineData("ab🚚e", "ab…"), InlineData("a🚚de", "a🚚…")]
    public void Shortened_text_keeps_its_characters_whole(string text, string shortened) =>
        Assert.Equal(shortened, Figures.Short(text, 4));

    [Fact]
    public void An_unwritable_output_is_refused_before_the_input_is_read() =>
        Assert.Contains("folder does not exist", Run(2, "solve", "absent.json", "--out", "no/plan.json").Error);

    [UnixFact]
    public void No_output_overwrites_an_input()
    {
        Write("in/lanes.csv", "kept");
        Directory.CreateSymbolicLink(At("link"), At("in"));
        Assert.Contains("would overwrite", Run(2, "solve", "in", "--out", "link/lanes.csv").Error);
        Assert.Contains("would overwrite", Run(2, "convert", "in", "--out", "./link/").Error);
        Assert.Equal("kept", File.ReadAllText(At("in/lanes.csv")));
    }

    [Theory]
    [InlineData("cons", "consolidations. Use --method search"), InlineData("ten --period 0.001", "TEN would need over")]
    public void A_model_past_its_limit_is_refused(string method, string message)
    {
        InstanceFile.Write(LtlGenerator.generate(false, 1000, 3, 25, 3, 1), At("big.json"));
        Assert.Contains(message, Run(2, ["solve", "big.json", "--method", .. method.Split(' ')]).Error);
    }

    [Theory]
    [InlineData("\"segments\": 3", "\"segments\": 1000000", "Give 1 to 1000")]
    [InlineData("\"size\": 300", "\"size\": 1e20", "outside the limits")]
    [InlineData("\"size\": 300", "\"size\": 1e400", "too large")]
    [InlineData("\"due\": 22", "\"due\": 1e15", "over 1e12")]
    [InlineData("\"truckloadCost\": 70", "\"truckloadCost\": 1e300", "0 to 1e15")]
    [InlineData("\"inTree\"", "[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "depth")]
    public void A_value_past_its_limit_is_refused(string old, string huge, string message) =>
        Assert.Contains(
            message,
            Refusal(() => InstanceFile.Read(Write("huge.json", File.ReadAllText(Everything).Replace(old, huge))))
        );

    [Fact]
    public void A_file_or_workbook_past_its_size_is_refused()
    {
        using (var sparse = File.Create(At("huge.json")))
            sparse.SetLength(TextFile.MostBytes + 1L);
        Assert.Contains("over the limit", Run(2, "solve", "huge.json").Error);

        using (var archive = ZipFile.Open(At("bomb.xlsx"), ZipArchiveMode.Create))
        {
            using var entry = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open();
            var zeros = new byte[1 << 20];
            for (var megabyte = 0; megabyte < 513; megabyte++)
                entry.Write(zeros);
        }

        Assert.Contains("unpacks to over", Run(2, "solve", "bomb.xlsx").Error);
    }
}
