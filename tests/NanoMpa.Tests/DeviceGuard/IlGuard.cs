using System.Reflection;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoMpa.Tests;

internal enum Hazard
{
    Generics,
    FloatingPoint,
    Unsigned,
    MultiDimensionalArray,
    UnsupportedInstruction,
    DependentInitialiser,
    Allocation,
}

/// <param name="Place">The type, or the member as Type.Member, without a namespace.</param>
internal sealed record Finding(Hazard Hazard, string Place, string Detail)
{
    public override string ToString() => $"{Hazard} in {Place}: {Detail}";
}

/// <summary>
/// Reads an assembly's IL for what the compiler allows but nanoCLR mishandles. docs/internals/nanoclr.md gives the reasons.
/// </summary>
internal sealed class IlGuard : IDisposable
{
    private readonly DefaultAssemblyResolver _resolver = new();
    private readonly ModuleDefinition _module;
    private readonly TypeDefinition[] _types;
    private readonly CallGraph _calls;

    /// <param name="includes">Which types to inspect; all, if null.</param>
    public IlGuard(string assemblyPath, Func<TypeDefinition, bool>? includes = null)
    {
        _resolver.AddSearchDirectory(Path.GetDirectoryName(assemblyPath));
        _module =
            ModuleDefinition.ReadModule(assemblyPath, new ReaderParameters { AssemblyResolver = _resolver, InMemory = true });
        _types = [.. _module.GetTypes().Where(includes ?? (_ => true))];
        _calls = new CallGraph(_module);
    }

    public IEnumerable<string> References => _module.AssemblyReferences.Select(name => $"{name.Name} {name.Version}");

    /// <summary>What a project under firmware/Device built, in the configuration of these tests.</summary>
    public static string DeviceAssembly(string project, string fileName)
    {
        string configuration = typeof(IlGuard).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        return Repository.PathOf($"firmware/Device/{project}/bin/{configuration}/net10.0/{fileName}");
    }

    /// <summary>Every hazard in the assembly.</summary>
    /// <param name="roundEntries">
    /// Methods, as Type.Method, that run after start-up. Neither they nor anything that they reach may allocate.
    /// </param>
    public IReadOnlyList<Finding> Inspect(params string[] roundEntries)
    {
        MethodDefinition[] methods = [.. _types.SelectMany(type => type.Methods)];
        IEnumerable<MethodDefinition> entries = roundEntries.SelectMany(entry =>
            methods.Where(method => PlaceOf(method) == entry).ToArray() is { Length: > 0 } found
                ? found
                : throw new ArgumentException($"{_module.Name} has no method {entry}."));

        return
        [
            .. _types.SelectMany(InDeclarations)
                .Concat(methods.SelectMany(InMethod))
                .Concat(methods.Where(method => method.IsConstructor && method.IsStatic).SelectMany(InInitialiser))
                .Concat(_calls.ReachedFrom(entries).SelectMany(Allocations))
                .Distinct(),
        ];
    }

    public void Dispose()
    {
        _module.Dispose();
        _resolver.Dispose();
    }

    private static string PlaceOf(MemberReference member) => $"{member.DeclaringType.Name}.{member.Name}";

    private static IEnumerable<Finding> InDeclarations(TypeDefinition type) =>
        InTypes(type.Name, [type, type.BaseType, .. type.Interfaces.Select(face => face.InterfaceType)])
            .Concat(type.Fields.SelectMany(field => InTypes(PlaceOf(field), [field.FieldType])));

    private static IEnumerable<Finding> InMethod(MethodDefinition method)
    {
        List<TypeReference> types = [.. TypesIn(method), .. method.Body?.Variables.Select(local => local.VariableType) ?? []];
        foreach (Instruction instruction in method.Body?.Instructions ?? [])
        {
            types.AddRange(TypesIn(instruction.Operand));
            if (HazardOf(instruction.OpCode) is Hazard hazard)
            {
                yield return new Finding(hazard, PlaceOf(method), instruction.OpCode.Name);
            }
        }

        foreach (Finding finding in InTypes(PlaceOf(method), types))
        {
            yield return finding;
        }
    }

    private static IEnumerable<TypeReference> TypesIn(object operand) => operand switch
    {
        TypeReference type => [type],
        FieldReference field => [field.DeclaringType, field.FieldType],
        MethodReference method =>
        [
            method.DeclaringType,
            method.ReturnType,
            .. method.Parameters.Select(parameter => parameter.ParameterType),
            .. method.GetElementMethod().GenericParameters,
        ],
        _ => [],
    };

    private static IEnumerable<Finding> InTypes(string place, IEnumerable<TypeReference?> types) =>
        from type in types
        let hazard = HazardOf(type)
        where hazard != null
        select new Finding(hazard.Value, place, type.FullName);

    private static Hazard? HazardOf(TypeReference? type) => type switch
    {
        null => null,
        GenericInstanceType or GenericParameter or { HasGenericParameters: true } => Hazard.Generics,
        ArrayType { IsVector: false } => Hazard.MultiDimensionalArray,
        TypeSpecification wrapper => HazardOf(wrapper.ElementType),
        { FullName: "System.Single" or "System.Double" } => Hazard.FloatingPoint,
        { FullName: "System.UInt32" or "System.UInt64" } => Hazard.Unsigned,
        _ => null,
    };

    // An optimised build keeps no local, so the instructions may be all that shows of a type. Unsigned comparisons are safe.
    private static Hazard? HazardOf(OpCode op) => op.Code switch
    {
        Code.Ldc_R4 or Code.Ldc_R8 or Code.Conv_R4 or Code.Conv_R8 or Code.Conv_R_Un => Hazard.FloatingPoint,
        Code.Conv_U4 or Code.Conv_U8 or Code.Shr_Un or Code.Div_Un or Code.Rem_Un => Hazard.Unsigned,
        Code.Localloc or Code.Calli => Hazard.UnsupportedInstruction,
        _ when op.Name.Contains(".ovf", StringComparison.Ordinal) => Hazard.UnsupportedInstruction,
        _ => null,
    };

    private IEnumerable<Finding> InInitialiser(MethodDefinition initialiser) =>
        from method in _calls.ReachedFrom([initialiser])
        from instruction in method.Body.Instructions
        where instruction.OpCode.Code is Code.Ldsfld or Code.Ldsflda or Code.Stsfld
        let field = (FieldReference)instruction.Operand
        where field.DeclaringType.FullName != initialiser.DeclaringType.FullName && CallGraph.IsOurs(field.DeclaringType)
        select new Finding(Hazard.DependentInitialiser, PlaceOf(initialiser), $"uses {PlaceOf(field)}");

    private static IEnumerable<Finding> Allocations(MethodDefinition method) =>
        method.Body.Variables.Select(local => local.VariableType).Where(IsStruct).Select(type => $"a local {type.Name}")
            .Concat(method.Body.Instructions.Select(AllocationBy).OfType<string>())
            .Select(detail => new Finding(Hazard.Allocation, PlaceOf(method), detail));

    private static string? AllocationBy(Instruction instruction) => (instruction.OpCode.Code, instruction.Operand) switch
    {
        // An exception ends the round, and the run loop takes it as a fault.
        (Code.Newobj, _) when instruction.Next.OpCode.Code == Code.Throw => null,
        (Code.Newobj, MethodReference constructor) => $"new {constructor.DeclaringType.Name}",
        (Code.Newarr, TypeReference element) => $"new {element.Name}[]",
        (Code.Box, TypeReference type) => $"a boxed {type.Name}",
        (Code.Ldstr, _) when !IsMessage(instruction) => "a string literal",
        (Code.Ldfld or Code.Ldsfld, FieldReference field) when IsStruct(field.FieldType) => $"a copy of {PlaceOf(field)}",
        (Code.Ldelem_Any or Code.Ldobj, TypeReference type) when IsStruct(type) => $"a copy of a {type.Name}",
        (Code.Call or Code.Callvirt, MethodReference callee) when MayAllocate(callee) => $"the result of {PlaceOf(callee)}",
        _ => null,
    };

    private static bool IsMessage(Instruction text) =>
        text.Next.OpCode.Code == Code.Newobj && text.Next.Next.OpCode.Code == Code.Throw;

    // A library's code is mostly native and cannot be read, so an object that comes back from it is taken to be new.
    private static bool MayAllocate(MethodReference callee) => IsStruct(callee.ReturnType)
        || (!CallGraph.IsOurs(callee.DeclaringType) && callee.ReturnType is { IsValueType: false, FullName: not "System.Void" });

    private static bool IsStruct(TypeReference type) =>
        type.IsValueType && !type.IsPrimitive && type.Resolve() is not { IsEnum: true };
}
