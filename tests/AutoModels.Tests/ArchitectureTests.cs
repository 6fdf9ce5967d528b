using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using AutoModels.Fitting;
using AutoModels.Storage;

namespace AutoModels.Tests;

public partial class ArchitectureTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;
    private static readonly Assembly Engine = typeof(SpatialFit).Assembly;

    private static readonly Dictionary<short, OpCode> Instructions = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null))
        .ToDictionary(code => code.Value);

    // Released types keep their namespaces wherever their files lie, so layers go by path.
    private static readonly Dictionary<string, string> FileOfType = FindDeclarations();

    // A folder may use itself and any lower layer. The empty name is the root of the engine.
    private static readonly string[][] Layers =
    [
        [""],
        ["Numerics"],
        ["Data"],
        ["Formulas", "Neighbourhoods"],
        ["Fitting"],
        ["Glm", "Covariance"],
        ["Lattice", "Survey", "Geostatistics", "Glmm", "Density"],
        ["Charts", "Storage"],
    ];

    [Fact]
    public void ImportsPointOneWay()
    {
        (Type User, Type Used)[] uses =
        [
            .. Engine
                .GetTypes()
                .Where(IsOurs)
                .SelectMany(user =>
                    TypesUsedBy(user).SelectMany(Parts).Where(IsOurs).Distinct().Select(used => (user, used))
                ),
        ];
        Assert.Contains(uses, use => (Folder(use.User), Folder(use.Used)) == ("Survey", "Lattice"));
        Assert.Equal(
            "",
            string.Join(
                '\n',
                uses.Where(use => !MayUse(Folder(use.User), Folder(use.Used)))
                    .Select(use => $"{use.User} uses {use.Used}")
            )
        );
    }

    [Fact]
    public void EachPublicTypeHasAFileOfItsName() =>
        Assert.All(Engine.GetExportedTypes().Where(type => !type.IsNested), type =>
            Assert.Equal(type.Name + ".cs", Path.GetFileName(FileOfType[type.Name]))
        );

    [Fact]
    public void TheEngineKnowsNothingOfPowerShellOrTheConsole() =>
        Assert.DoesNotContain(Engine.GetReferencedAssemblies(), reference =>
            reference.Name is "System.Management.Automation" or "System.Console"
        );

    [Fact]
    public void TheEngineHasNoStaticFieldThatCanBeAssigned() =>
        Assert.DoesNotContain(
            Engine
                .GetTypes()
                .Where(type => IsOurs(type) && !type.IsDefined(typeof(CompilerGeneratedAttribute)))
                .SelectMany(type => type.GetFields(Declared)),
            field => field is { IsStatic: true, IsInitOnly: false, IsLiteral: false }
        );

    // The compiler's own list types, which may stand behind these interfaces, cannot be indexed in PowerShell.
    [Fact]
    public void PublicListsAreArrays() =>
        Assert.DoesNotContain(Engine.GetExportedTypes().SelectMany(type => type.GetProperties()), property =>
            property.PropertyType is { IsInterface: true, IsGenericType: true }
        );

    [Fact]
    public void NoTwoTypesShareAName() =>
        Assert.DoesNotContain(
            Engine.GetTypes().Where(type => IsOurs(type) && !type.IsNested).CountBy(type => type.Name),
            name => name.Value > 1
        );

    [Fact]
    public void EveryKindOfFitCanBeStored() =>
        Assert.Empty(
            Engine
                .GetTypes()
                .Where(type => type.IsSubclassOf(typeof(SpatialFit)) && !type.IsAbstract)
                .Except(StoredKind.All.Select(kind => kind.Type))
        );

    private static bool IsOurs(Type type) =>
        type.Assembly == Engine && type.Namespace?.StartsWith("AutoModels", StringComparison.Ordinal) == true;

    private static string Folder(Type type) =>
        type.IsNested
            ? Folder(type.DeclaringType)
            : Path.GetDirectoryName(FileOfType[type.Name.Split('`')[0]]).Split(Path.DirectorySeparatorChar)[0];

    private static Dictionary<string, string> FindDeclarations([CallerFilePath] string here = "")
    {
        string source = Path.Combine(Path.GetDirectoryName(here), "..", "..", "src", "AutoModels");
        Dictionary<string, string> files = [];
        foreach (string file in Directory.EnumerateFiles(source, "*.cs", SearchOption.AllDirectories))
        {
            foreach (Match declaration in Declaration().Matches(File.ReadAllText(file)))
            {
                files[declaration.Groups[1].Value] = Path.GetRelativePath(source, file);
            }
        }

        return files;
    }

    [GeneratedRegex(
        @"^(?:public|internal) (?:[a-z]+ )*(?:class|record|struct|enum|interface|delegate (?:\([^)]*\)|[^(\n]+)) (\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    private static bool MayUse(string user, string used)
    {
        static int Layer(string folder) => Array.FindIndex(Layers, layer => layer.Contains(folder));
        return user == used || (user, used) == ("Survey", "Lattice") || (Layer(used) >= 0 && Layer(used) < Layer(user));
    }

    private static IEnumerable<Type> Parts(Type type) =>
        type is null ? []
        : type.HasElementType ? Parts(type.GetElementType())
        : type.GenericTypeArguments.SelectMany(Parts).Append(type);

    private static IEnumerable<Type> TypesUsedBy(Type type) =>
        [
            type.BaseType,
            .. type.GetInterfaces(),
            .. type.GetFields(Declared).Select(field => field.FieldType),
            .. type.GetMethods(Declared).Select(method => method.ReturnType),
            .. type.GetMembers(Declared)
                .OfType<MethodBase>()
                .SelectMany(method =>
                    method.GetParameters().Select(parameter => parameter.ParameterType).Concat(TypesInBody(method))
                ),
        ];

    private static IEnumerable<Type> TypesInBody(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (int at = 0; at < code.Length; )
        {
            OpCode instruction = Instructions[code[at] == 0xFE ? (short)(0xFE00 | code[at + 1]) : code[at]];
            at += instruction.Size;
            if (
                instruction.OperandType
                is OperandType.InlineField
                    or OperandType.InlineMethod
                    or OperandType.InlineType
                    or OperandType.InlineTok
            )
            {
                MemberInfo member = method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at),
                    method.DeclaringType.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null
                );
                yield return member as Type ?? member.DeclaringType;
            }

            at += instruction.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }
}
