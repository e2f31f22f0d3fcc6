using Mono.Cecil;

namespace NanoMpa.Tests;

/// <summary>
/// Which of our methods can run once a method does, in its own assembly and in those of ours that it refers to.
/// </summary>
internal sealed class CallGraph(ModuleDefinition module)
{
    private const string OurPrefix = "NanoMpa.";

    private readonly ILookup<string, MethodDefinition> _virtualByName = module.AssemblyReferences
        .Where(name => name.Name.StartsWith(OurPrefix, StringComparison.Ordinal))
        .Select(name => module.AssemblyResolver.Resolve(name).MainModule)
        .Append(module)
        .SelectMany(ours => ours.GetTypes())
        .SelectMany(type => type.Methods)
        .Where(method => method.IsVirtual)
        .ToLookup(method => method.Overrides.FirstOrDefault()?.Name ?? method.Name);

    public static bool IsOurs(TypeReference type) => type.Scope.Name.StartsWith(OurPrefix, StringComparison.Ordinal);

    /// <summary>The methods with a body among the roots and all that they can call, through every override.</summary>
    public IEnumerable<MethodDefinition> ReachedFrom(IEnumerable<MethodDefinition> roots)
    {
        HashSet<MethodDefinition> reached = [];
        Stack<MethodDefinition> waiting = new(roots.SelectMany(TargetsOf));
        while (waiting.TryPop(out MethodDefinition? method))
        {
            if (method.HasBody && reached.Add(method))
            {
                IEnumerable<MethodReference> callees =
                    method.Body.Instructions.Select(step => step.Operand).OfType<MethodReference>();
                foreach (MethodDefinition target in callees.SelectMany(TargetsOf))
                {
                    waiting.Push(target);
                }
            }
        }

        return reached;
    }

    private IEnumerable<MethodDefinition> TargetsOf(MethodReference callee)
    {
        if (!IsOurs(callee.DeclaringType) || callee.Resolve() is not MethodDefinition declared)
        {
            return [];
        }

        // An interface's method can be met by one that a class inherits, so there the name alone has to do.
        return !declared.IsVirtual ? [declared] : _virtualByName[declared.Name].Where(method =>
            method.Parameters.Count == declared.Parameters.Count
            && (declared.DeclaringType.IsInterface || Inherits(method.DeclaringType, declared.DeclaringType)));
    }

    private static bool Inherits(TypeReference? type, TypeDefinition ancestor) =>
        type != null && IsOurs(type) && (type.FullName == ancestor.FullName || Inherits(type.Resolve().BaseType, ancestor));
}
