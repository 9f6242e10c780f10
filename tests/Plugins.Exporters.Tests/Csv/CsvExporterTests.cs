using PoissonPlatform.Plugins.Exporters.Csv;

namespace PoissonPlatform.Plugins.Exporters.Tests.Csv;

public class CsvExporterTests
{
    [Fact]
    public void The_summary_has_a_row_for_each_output() => Assert.Equal(
        """
        output,count,mean,sd,ci95_low,ci95_high,min,max,q050,q500,q950,deterministic
        size,2,54.5,1.25,51.7,56.5,0,1000000000000000,0,1,368,318.5
        '=1+1,2,Infinity,NaN,NaN,NaN,-Infinity,1E-07,1,2,3,

        """,
        Write(ExportContent.Summary));

    [Fact]
    public void Series_have_a_row_for_each_time_and_name() => Assert.Equal(
        """"
        time,name,mean,sd,q025,q975,deterministic
        0,"S[a,b]",1000,0,1000,1000,1000
        0,"<b>β&""",1,0,1,1,
        0.5,"S[a,b]",999.7,0.6,998,1000,999.5
        0.5,"<b>β&""",2,3,0,7,

        """",
        Write(ExportContent.Series));

    [Fact]
    public void Replications_have_a_row_each() =>
        Assert.Equal("replication,size,'=1+1\n0,3,0.1\n1,-4,Infinity\n", Write(ExportContent.Replications));

    [Fact]
    public void Paths_leave_the_model_its_own_names() => Assert.Equal(
        """"
        replication,time_,"S[a,b]","<b>β&""",time
        0,0,1,2,3
        0,0.5,4,5,6
        1,0,7,8,9
        1,0.5,10,1.5,NaN

        """",
        Write(ExportContent.Paths));

    [Theory]
    [InlineData("+a", "'+a")]
    [InlineData("-a", "'-a")]
    [InlineData("@SUM(1)", "'@SUM(1)")]
    [InlineData(" \t=1", "\"' \t=1\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("a\n=1", "\"a\n=1\"")]
    public void A_name_never_becomes_a_formula(string name, string cell)
    {
        var result = Example.Result with { Outputs = [Example.Result.Outputs[0] with { Name = name }] };
        Assert.Contains($"\n{cell},2,", Example.Text(new CsvExporter(), ExportContent.Summary, result));
    }

    private static string Write(ExportContent content) => Example.Text(new CsvExporter(), content);
}
