using System.Security.Cryptography;
using System.Xml.Linq;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Regression;

/// <summary>generate, equiv, regress and bench.</summary>
public class StudyTests : Workspace
{
    [Fact]
    public void A_seed_always_generates_the_same_file()
    {
        Run(0, "generate", "--shipments", "100", "--segments", "3", "--seed", "1", "--out", "one.json");
        Assert.Equal("F6242D89F454F94E", Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(At("one.json"))))[..16]);
        var spec = InstanceFile.Read(At("one.json")).Spec;
        Assert.Equal((25, 530, 100), (spec.Terminals.Length, spec.Lanes.Length, spec.Shipments.Length));
    }

    [Fact]
    public void The_study_has_60_instances_whose_shipments_all_have_a_path()
    {
        Run(0, "generate", "--study", "--out", "study");
        Assert.Equal(60, Directory.GetFiles(At("study")).Length);
        Assert.All(
            Directory.GetFiles(At("study"), "*-veh-*"),
            file => Assert.Empty(Stranded.reasons(Networks.build(InstanceFile.Read(file), false, default)))
        );
    }

    [Theory]
    [InlineData(""), InlineData("--wide"), InlineData("--method cons --no-prune --against search")]
    public void Equiv_holds_on_instances_that_consolidate(string options)
    {
        var counts = Run(
            0,
            ["equiv", "--count", "40", "--json", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]
        ).Json["counts"]!;
        Assert.InRange((int)counts["consolidated"]!, 12, 40);
    }

    [Fact]
    public void A_difference_is_shrunk_and_replays()
    {
        var broken = Cons.Pruned.Drop("synchronise");
        var found = Equivalence.Check(broken, Cons.Pruned).Counterexample!;
        Assert.InRange(found.Instance.Spec.Shipments.Length, 2, 3);
        Assert.False(
            Equivalence.Check(broken, Cons.Pruned, new EquivalenceOptions { Seed = found.Seed, Count = 1 }).Holds
        );
    }

    [Fact]
    public void Regress_creates_references_and_fails_on_false_ones()
    {
        Copy("three-segments", "cannot-arrive-in-time", "deficit-weight");
        Run(0, "regress", "set", "--update", "--gap", "0");
        Assert.Contains("cannot-arrive-in-time.json,infeasible,infeasible", File.ReadAllText(At("set/reference.csv")));
        Run(0, "regress", "set");

        Write(
            "false.csv",
            "instance,lower,upper\nthree-segments.json,1101,1200\ndeficit-weight.json,0,700\ncannot-arrive-in-time.json,5,5\n"
        );
        Assert.Contains("0 of 3", Run(1, "regress", "set", "--reference", "false.csv", "--junit", "out.xml").Out);
        Assert.Equal(3, XDocument.Load(At("out.xml")).Descendants("failure").Count());
    }

    [Fact]
    public void Regress_fails_a_missed_gap_and_merges_shards()
    {
        Assert.Contains(
            "misses the gap",
            Run(1, "regress", Shipped("instances"), "--iterations", "1", "--shard", "1/3", "--out", "1.csv").Out
        );
        Assert.Contains(
            "ltl-k100-m4-1.json: was not run",
            Run(1, "regress", Shipped("instances"), "--merge", "1.csv").Out
        );
    }

    [Fact]
    public void Bench_resumes_and_merges_and_names_what_is_missing()
    {
        Copy("deficit-weight", "three-segments");
        string[] study = ["bench", "set", "--run", "search=", "--run", "cons=--method cons", "--time-limit", "100"];
        Run(0, [.. study, "--shard", "1/2", "--out", "results.csv"]);
        Assert.Contains("missing: three-segments.json (cons)", Run(1, [.. study, "--merge", "results.csv"]).Out);

        File.AppendAllText(At("results.csv"), "three-segments.json,cons,--meth");
        var resumed = Run(0, study);
        Assert.DoesNotContain("deficit-weight", resumed.Error);
        Assert.Contains("times as long as search", resumed.Out);
        Assert.Matches(
            @"cons,.*,optimal,1100,1100,0,[\d.]+,7,\d+,\d+,3,3,[\d.]+,1100,\d+,$",
            File.ReadAllLines(At("results.csv"))[4]
        );
        Assert.Equal(
            2,
            XDocument.Load(At("results.svg")).Descendants().Count(element => element.Name.LocalName == "polyline")
        );
    }

    private void Copy(params string[] cases) =>
        Array.ForEach(cases, name => Write($"set/{name}.json", File.ReadAllText(Case(name))));
}
