using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Formulas;

namespace AutoModels.Tests.Formulas;

public class DesignTests
{
    private static readonly SpatialData Table = RandomGrids
        .Table(
            ("r", [0, 1, 0, 1]),
            ("a", [1, 2, 3, 6]),
            ("b", [4, 9, 16, 25]),
            ("k", [10, 2, 2, 10]),
            ("odd name", [5, 6, 7, 8])
        )
        .WithColumns(Column.OfTexts("soil", ["peat", "clay", "Sand", "clay"]));

    // The columns and their order are those of R's model.matrix.
    [Theory]
    [InlineData("r ~ 1", "Intercept")]
    [InlineData("r ~ a + log(b) + I(a^2) + a:b + a*b - 1", "a|log(b)|a^2|b|a:b")]
    [InlineData("r ~ 0 + a", "a")]
    [InlineData("r ~ -1 + a + a + I(a)", "a")]
    [InlineData("r ~ a*b - a:b", "Intercept|a|b")]
    [InlineData("r ~ (a + b):k + b:a", "Intercept|a:k|b:k|b:a")]
    [InlineData("r ~ soil", "Intercept|soilpeat|soilSand")]
    [InlineData("r ~ soil + factor(k) - 1", "soilclay|soilpeat|soilSand|factor(k)10")]
    [InlineData("r ~ a*soil", "Intercept|a|soilpeat|soilSand|a:soilpeat|a:soilSand")]
    [InlineData("r ~ a:soil", "Intercept|a:soilclay|a:soilpeat|a:soilSand")]
    [InlineData("r ~ `odd name` + offset(log(b)) + A", "Intercept|odd name|A")]
    public void TermsAreNamedAsTyped(string formula, string names) =>
        Assert.Equal(names.Split('|'), new Design(Formula.Parse(formula), Table).Names);

    [Theory]
    [InlineData("a^2", 36)]
    [InlineData("I(-a^2)", -36)]
    [InlineData("I(2^-1 * a)", 3)]
    [InlineData("I(a - 1 - 2 / 4 / 2)", 4.75)]
    [InlineData("I(2^3^2 + a)", 518)]
    [InlineData("I((a + b - 1) / 1e1)", 3)]
    [InlineData("sqrt(b):a", 30)]
    [InlineData("exp(log(b) / 2)", 5)]
    [InlineData("I(a >= 6)", 1)]
    [InlineData("scale(k)", 0.8660254037844386)]
    public void TermsHaveTheirArithmeticValue(string term, double lastValue) =>
        Assert.Equal(lastValue, new Design(Formula.Parse($"r ~ {term}"), Table).Columns[1][3], 1e-12);

    [Fact]
    public void NewDataIsCodedWithTheFittedScalesAndLevels()
    {
        var fitted = new Design(Formula.Parse("r ~ scale(a) + soil + offset(b)"), Table);
        Assert.Equal(
            fitted.LinearPredictor([1, 2, 3, 4])[2],
            fitted.On(Table.Take([2])).LinearPredictor([1, 2, 3, 4])[0]
        );
        SpatialData strange = Table.WithColumns(Column.OfTexts("soil", ["peat", "chalk", null, null]));
        Assert.Equal("UnknownLevel", Assert.Throws<AutoModelsException>(() => fitted.On(strange)).Id);
    }

    [Theory]
    [InlineData("r a", "InvalidFormula")]
    [InlineData("r ~", "InvalidFormula")]
    [InlineData("r ~ a b", "InvalidFormula")]
    [InlineData("r ~ log(a", "InvalidFormula")]
    [InlineData("r ~ `a", "InvalidFormula")]
    [InlineData("r ~ a / b", "InvalidFormula")]
    [InlineData("r ~ 2 * a", "InvalidFormula")]
    [InlineData("r ~ (a + b)^2", "InvalidFormula")]
    [InlineData("r ~ poly(a)", "InvalidFormula")]
    [InlineData("r ~ $(Get-Date)", "InvalidFormula")]
    [InlineData("r ~ a + r", "InvalidFormula")]
    [InlineData("r ~ a:offset(b)", "InvalidFormula")]
    [InlineData("r ~ log(a - 1)", "UndefinedTerm")]
    [InlineData("r ~ log(soil)", "NotNumeric")]
    [InlineData("r ~ c", "UnknownColumn")]
    public void BadFormulasAreRefused(string formula, string id) =>
        Assert.Equal(id, Assert.Throws<AutoModelsException>(() => new Design(Formula.Parse(formula), Table)).Id);

    [Fact]
    public void FormulasPastTheLimitsAreRefused()
    {
        string[] formulas =
        [
            $"r ~ {new string('(', 5000)}a",
            "r ~ " + string.Join('*', Enumerable.Range(0, 30).Select(i => $"v{i}")),
            "r ~ a" + string.Concat(Enumerable.Repeat("+a", 9000)),
        ];
        Assert.All(formulas, formula =>
            Assert.Equal("FormulaTooLarge", Assert.Throws<AutoModelsException>(() => Formula.Parse(formula)).Id)
        );
    }
}
