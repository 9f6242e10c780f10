using System.Text;

namespace PoissonPlatform.Abstractions.Tests.Files;

public class SheetTests
{
    private static Sheet Read(string text, int leastColumns = 1) =>
        Sheet.Read(new ModelFile("data.csv", Encoding.UTF8.GetBytes(text)), leastColumns);

    private static double[] Numbers(Sheet sheet) => [.. sheet.Rows.SelectMany(row => row).Select(sheet.Number)];

    [Theory]
    [InlineData("t,cases\n0,-1.5\n2,1234.25\n")]
    [InlineData("0,-1.5\r2,1234.25")]
    [InlineData("\uFEFFt;cases\r\n0;-1,5\r\n2;1234,25\r\n;\r\n")]
    [InlineData("t\tcases\n0\t−1,5\n\n2\t1\u00A0234,25")]
    [InlineData("sep=|\nt|cases\n0|-150%\n2|1'234.25")]
    [InlineData("Cases; by week, 2020\n\nt, cases\n0, -1.5\n2, \"1,234.25\"")]
    [InlineData("Year;2020\nt;cases\n0;-1,5\n2;1.234,25")]
    [InlineData(",Title,,\n,,,\n,\"t\",\"new\n\"\"cases\"\"\",\n,\"0\",\"-1,5\",\n,\"2\",\"1234,25\",")]
    [InlineData("# A note.\n  0   -15e-1\n  2   1.23425E+03  ")]
    public void Every_way_of_saving_gives_the_same_numbers(string text) =>
        Assert.Equal([0, -1.5, 2, 1234.25], Numbers(Read(text)));

    [Theory]
    [InlineData("1,5\n2", 1, new[] { 1.5, 2 })]
    [InlineData("1,5\n2,05", 1, new[] { 1.5, 2.05 })]
    [InlineData("1,5\n2,5", 2, new[] { 1.0, 5, 2, 5 })]
    [InlineData("a,b\n1,5\n2,5", 1, new[] { 1.0, 5, 2, 5 })]
    [InlineData("sep=;\n1,5\n2,5", 1, new[] { 1.5, 2.5 })]
    [InlineData("days\n１．５\n2", 1, new[] { 1.5, 2 })]
    [InlineData("1.234\n2.345", 1, new[] { 1.234, 2.345 })]
    [InlineData("1.234;0,5", 1, new[] { 1234, 0.5 })]
    [InlineData("1,234;0,5", 1, new[] { 1.234, 0.5 })]
    public void The_rest_of_the_file_settles_a_mark(string text, int leastColumns, double[] numbers) =>
        Assert.Equal(numbers, Numbers(Read(text, leastColumns)));

    [Fact]
    public void One_heading_means_one_column_and_the_user_is_told()
    {
        var sheet = Read("days\n1,5\n2,5");
        Assert.Equal([1.5, 2.5], Numbers(sheet));
        Assert.Contains("read as one number", sheet.Doubt!.Cause);
    }

    [Theory]
    [InlineData("1,5\n2,5", "1:1", "one number or two")]
    [InlineData("1;1.234\n2;17", "1:3", "thousands separator")]
    [InlineData("1,\"1,234\"\n2,17", "1:3", "thousands separator")]
    [InlineData("t,x\n0,1,5", "2:5", "2 headings")]
    [InlineData("t,x\n0,\"1", "2:3", "never closed")]
    [InlineData("t,x\n0,1\n2", "3:2", "missing")]
    [InlineData("t,x\n0,1\n#REF!,2", "3:1", "'#REF!' is not a number")]
    [InlineData("days\n#DIV/0!\n2", "2:1", "is not a number")]
    [InlineData("days\nNA\n2", "2:1", "missing")]
    [InlineData("t,x\nNA,NA\n1,2", "2:1", "missing")]
    [InlineData("1O\n2", "1:1", "'1O' is not a number")]
    [InlineData("t,x", "1:1", "no numbers")]
    [InlineData("PK\u0003\u0004", "1:1", "workbook")]
    public void What_is_unclear_is_refused_at_its_place(string text, string place, string cause)
    {
        var problem = Assert.Single(Assert.Throws<ModelException>(() => Numbers(Read(text))).Problems);
        Assert.Contains(cause, problem.Cause);
        Assert.Equal("data.csv:" + place, $"{problem.Place}");
    }

    [Fact]
    public void A_heading_that_may_be_a_spoilt_value_is_pointed_out() =>
        Assert.Equal("data.csv:2:1", $"{Read("days\nabout 1\n2").Doubt!.Place}");

    [Fact]
    public void Case_counts_only_where_it_tells_headings_apart()
    {
        var sheet = Read("Time, s ,S\n1,2,3");
        Assert.Equal((0, 1, 2), (sheet.Column("time"), sheet.Column("s"), sheet.Column("S")));
    }
}
