using static PoissonPlatform.Plugins.Importers.Tests.Pos.PosText;

namespace PoissonPlatform.Plugins.Importers.Tests.Pos;

public class DataFileTests
{
    private const string Dims = "\ndim age = 1..2\ndim sex = female, male";

    private static string Points(Table table) =>
        string.Join(' ', table.X.Concat(table.Y).Concat(table.Values).Select(ExprText.Write));

    [Theory]
    [InlineData("table f = \"data.csv\"", "5,3\n0,1", "0 5 1 3")]
    [InlineData("table f = \"data.csv\" column \"b\" steps", "t,a,B\n0,1,2\n5,3,4", "0 5 2 4")]
    [InlineData("table f = \"data.csv\"", "x,y,z\n0,7,1\n0,8,2\n5,7,3\n5,8,4", "0 5 7 8 1 2 3 4")]
    [InlineData("table f = \"data.csv\"", ";7;8\n0;1;2\n5;3;4", "0 5 7 8 1 2 3 4")]
    [InlineData("table f = \"data.csv\"", "F,time\n1,0\n3,5", "0 5 1 3")]
    [InlineData("table f[sex] = \"data.csv\"", "t,Male,Female\n0,1,2\n5,3,4", "0 5 2 4")]
    public void A_table_is_read_from_a_file(string text, string csv, string points) =>
        Assert.Equal(points, Points(Read(text + Dims, csv).Tables[0]));

    [Theory]
    [InlineData("p[sex] = \"data.csv\"", "1\n2")]
    [InlineData("p[sex] = \"data.csv\"", "sex,p\nMale,2\nFemale,1")]
    [InlineData("p[sex] = \"data.csv\"", "male,female\n2,1")]
    [InlineData("p[sex] = \"data.csv\" column \"p\"", "p,q,who\n2,0,male\n1,0,female")]
    [InlineData("p[age] = \"data.csv\"", "p,age\n2,2\n1,1")]
    [InlineData("p[age] = \"data.csv\"", "age,p\n2,2\n1,1")]
    [InlineData("p[age] = \"data.csv\"", "group;p\n0-4;1\n5-9;2")]
    [InlineData("p[age] = \"data.csv\" column \"q\"", "p,q\n8,1\n9,2")]
    public void A_vector_is_read_by_label_or_in_order(string text, string csv) =>
        Assert.Equal(["1", "2"], Read("param " + text + Dims, csv).Parameters.Select(p => $"{p.Value}"));

    [Theory]
    [InlineData("1,2\n3,4")]
    [InlineData("V1,V2\n1,2\n3,4")]
    [InlineData("Contacts\n,male,female\n2,4,3\n1,2,1")]
    [InlineData("0-4\t1\t2\n5-9\t3\t4")]
    [InlineData("sex,age,c\nmale,2,4\nmale,1,2\nfemale,1,1\nfemale,2,3")]
    public void A_matrix_is_read_in_any_layout(string csv) =>
        Assert.Equal("C[1,female] = 1; C[1,male] = 2; C[2,female] = 3; C[2,male] = 4",
            Values(Read("param C[age, sex] = \"data.csv\"" + Dims, csv)));

    [Theory]
    [InlineData("", "days\n1.5\n2", "(1.5, 1), (2, 1)")]
    [InlineData("", "1,5\n2", "(1.5, 1), (2, 1)")]
    [InlineData("", "days,count\n1,5\n2,7", "(1, 5), (2, 7)")]
    [InlineData("", "\"\",\"x\"\n\"1\",4\n\"2\",6", "(4, 1), (6, 1)")]
    [InlineData("", "name,days\nAda,4\nBo,6", "(4, 1), (6, 1)")]
    [InlineData(", column: \"days\", weight: \"beds\"", "id,beds,days\n1,3,4\n2,5,6", "(4, 3), (6, 5)")]
    public void Observations_are_read_with_their_weights(string options, string csv, string data) =>
        Assert.Equal($"empirical({data})", $"{Read($"let y = empirical(\"data.csv\"{options})", csv).Formulas[0].Value}");

    [Fact]
    public void Labels_and_headings_in_words_find_their_names() => Assert.Equal(
        "N[north_east] = 1; N[south_west] = 2",
        Values(Read("dim region = north_east, south_west\nparam N[region] = \"data.csv\" column \"head_count\"",
            "Region,Area,Head Count\nSouth-West,9,2\nNorth East,8,1")));

    [Fact]
    public void A_gap_is_left_out_with_a_warning()
    {
        var model = Read("table f = \"data.csv\"", "0,1\n1,NA\n2,5");
        Assert.Equal("0 2 1 5", Points(model.Tables[0]));
        Assert.StartsWith("data.csv:2:3: A value is missing", Assert.Single(model.Warnings));
    }

    [Theory]
    [InlineData("table f = \"other.csv\"", "", "model.pos:1:11", "No such file")]
    [InlineData("table f = \"data.csv\"", "t,a,b\n0,1,2\n5,3,4", "model.pos:1:11", "column \"HEADING\"")]
    [InlineData("table f = \"data.csv\" column \"csaes\"", "t,cases\n0,1", "model.pos:1:11", "Did you mean 'cases'?")]
    [InlineData("table f = \"data.csv\"", "O,1\n5,3", "data.csv:1:1", "'O' is not a number")]
    [InlineData("table f = \"data.csv\"", "0,1\n0,3", "data.csv:2:1", "two values at 0")]
    [InlineData("param p[sex] = \"data.csv\"", "female,1\nmael,2", "data.csv:1:1", "do not include 'male'")]
    [InlineData("param p[sex] = \"data.csv\"", "1\n2\n3", "model.pos:1:16", "2 values")]
    [InlineData("param C[sex, sex] = \"data.csv\"", "1,2,3\n4,5,6\n7,8,9", "model.pos:1:21", "2 by 2")]
    [InlineData("let y = empirical(\"data.csv\")", "patient,days\n1,4\n2,6", "model.pos:1:19", "not clear which column")]
    [InlineData("let y = empirical(\"data.csv\")", "days,count\n1-2,4\n3-4,6", "model.pos:1:19", "not clear which column")]
    [InlineData("let y = empirical(\"data.csv\")", "Ada,4\nBo,6\nTotal,10", "data.csv:3:1", "no observation")]
    public void A_file_that_does_not_fit_is_refused(string text, string csv, string place, string cause)
    {
        var problem = Assert.Single(Assert.Throws<ModelException>(() => Read(text + Dims, csv)).Problems);
        Assert.Contains(cause, problem.Cause);
        Assert.Equal(place, $"{problem.Place}");
    }
}
