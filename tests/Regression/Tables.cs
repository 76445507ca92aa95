namespace PlsNetDesign.Regression;

/// <summary>One shipment of 1,200 on one lane, billed 480 by a rate sheet. A test replaces some of the tables.</summary>
public abstract class Tables : Workspace
{
    protected const string Dates = "2027-01-11 16:00,2027-01-12 12:00";

    private static readonly string[] Plain =
    [
        "lanes: from,to,time,tariff|DAL,HOU,5,z",
        $"shipments: id,from,to,size,release,due|A,DAL,HOU,1200,{Dates}",
        "rates: tariff,from_weight,rate|z,0,50|z,1000,40|z,5000,30",
    ];

    /// <summary>The notes and warnings so far.</summary>
    protected List<string> Said { get; } = [];

    /// <summary>Each table is its name, a colon, and its rows with bars between them.</summary>
    protected string WriteTables(params string[] tables)
    {
        foreach (var table in Plain.Concat(tables).Select(text => text.Split(": ", 2)))
            Write($"set/{table[0]}.csv", table[1].Replace('|', '\n') + "\n");
        return At("set");
    }

    protected Instance Read(params string[] tables) => Open(WriteTables(tables));

    protected Instance Open(string path) =>
        InstanceFile.Read(path, new ReadOptions { OnNote = Said.Add, OnWarning = Said.Add });

    protected void AssertSaid(string words) =>
        Assert.Single(Said, line => line.Contains(words, StringComparison.Ordinal));
}
