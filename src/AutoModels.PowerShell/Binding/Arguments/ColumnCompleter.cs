using System.Collections;
using System.Management.Automation.Language;
using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.PowerShell.Binding.Paths;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Binding;

/// <summary>
/// Completes column names from the table or file that the command line names. None of the user's text is run.
/// </summary>
public sealed class ColumnCompleter : IArgumentCompleter
{
    private const long LargestFileRead = 20_000_000;
    private static readonly string[] DataParameters = ["Data", "InputObject", "Path", "LiteralPath"];

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        var session = (SessionState)ScriptBlock.Create("$ExecutionContext.SessionState").Invoke()[0].BaseObject;
        IEnumerable<Ast> upstream = (
            (commandAst.Parent as PipelineAst)?.PipelineElements.FirstOrDefault() switch
            {
                CommandExpressionAst start => [start.Expression],
                CommandAst { } start => start.CommandElements.Skip(1),
                _ => Enumerable.Empty<Ast>(),
            }
        ).Concat(
            commandAst
                .CommandElements.SkipWhile(element => element is not CommandParameterAst { ParameterName: "Data" })
                .Skip(1)
                .Take(1)
        );
        IEnumerable<object?> sources = DataParameters
            .Select(name => fakeBoundParameters[name])
            .Concat(
                upstream.Select(element =>
                    element switch
                    {
                        VariableExpressionAst variable => session.PSVariable.GetValue(variable.VariablePath.UserPath),
                        StringConstantExpressionAst text => text.Value,
                        _ => null,
                    }
                )
            );

        // In a formula, only the name under the cursor is completed.
        string typed = wordToComplete.Trim('\'', '"');
        bool inFormula = parameterName == "Formula";
        int nameStart = inFormula ? typed.LastIndexOfAny([' ', '~', '+', '(', ':', '*', '-']) + 1 : 0;
        return (
            sources.OfType<object>().Select(source => Names(source, session)).FirstOrDefault(names => names.Count > 0)
            ?? []
        )
            .Where(name => name.StartsWith(typed[nameStart..], StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(
                Literal(typed[..nameStart] + (inFormula ? ExpressionParser.Quote(name) : name)),
                name,
                CompletionResultType.ParameterValue,
                name
            ));
    }

    private static string Literal(string text) =>
        ExpressionParser.Quote(text) == text ? text : $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'";

    private static IReadOnlyList<string> Names(object source, SessionState session)
    {
        try
        {
            return PipelineItem.Unwrap(source) switch
            {
                SpatialData table => table.ColumnNames,
                SpatialFit fit => fit.Data.ColumnNames,
                string name when File.Exists(Data.ImportSpatialData.ExampleFile(name)) => Names(
                    Data.ImportSpatialData.ExampleFile(name),
                    session
                ),
                string path
                    when FilePaths.Single(session, path) is var file && new FileInfo(file).Length < LargestFileRead =>
                    TableReader.Read(file, new(), new()).ColumnNames,
                IList and [{ } first, ..] => Names(first, session),
                PSObject row => [.. row.Properties.Select(property => property.Name)],
                _ => [],
            };
        }
        catch (Exception error) when (ErrorRecords.For(error, null) is not null)
        {
            return [];
        }
    }
}
