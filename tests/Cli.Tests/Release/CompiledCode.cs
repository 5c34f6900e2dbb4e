using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ReserveRisk.Cli.Tests.Release;

/// <summary>One type's use of another, or of one of its members.</summary>
/// <param name="Folder">The user's namespace, which for a lambda or a nested type is that of the type around it.</param>
/// <param name="User">The outermost type in which the use stands.</param>
/// <param name="Type">The outermost type that is used.</param>
/// <param name="Member">The method or field; empty where the type is only named.</param>
internal sealed record Use(string Folder, string User, TypeReference Type, string Member)
{
    public string Assembly => Type.Scope is ModuleDefinition own ? own.Assembly.Name.Name : Type.Scope.Name;

    public string Target => $"{Type.FullName}.{Member}";

    public override string ToString() => $"{User} uses {Target}";
}

/// <summary>Reads what an assembly's code really uses, which a project file or a using directive does not tell.</summary>
internal static class CompiledCode
{
    public static IReadOnlyList<Use> Uses(string assembly)
    {
        using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll"));
        List<Use> uses = [];
        foreach (var type in module.GetTypes())
        {
            var user = Outermost(type);
            foreach (var reference in References(type))
            {
                if (reference is not TypeReference)
                {
                    uses.Add(new(user.Namespace, user.Name, Outermost(reference.DeclaringType), reference.Name));
                }

                uses.AddRange(TypesIn(reference).Select(used => new Use(user.Namespace, user.Name, Outermost(used), "")));
            }
        }

        return [.. uses.DistinctBy(use => use.ToString())];
    }

    private static IEnumerable<MemberReference> References(TypeDefinition type)
    {
        var bodies = type.Methods.Where(method => method.HasBody).Select(method => method.Body);
        IEnumerable<MemberReference?> all =
        [
            type.BaseType,
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. type.Fields,
            .. type.Methods,
            .. bodies.SelectMany(body => body.Variables).Select(variable => variable.VariableType),
            .. bodies.SelectMany(body => body.Instructions).Select(Operand),
        ];
        return all.OfType<MemberReference>();
    }

    private static MemberReference? Operand(Instruction instruction) => instruction.Operand as MemberReference;

    private static IEnumerable<TypeReference> TypesIn(MemberReference reference) => reference switch
    {
        GenericParameter => [],
        GenericInstanceType generic => generic.GenericArguments.Prepend(generic.ElementType).SelectMany(TypesIn),
        TypeSpecification array => TypesIn(array.ElementType),
        TypeReference type => [type],
        FieldReference field => [.. TypesIn(field.DeclaringType), .. TypesIn(field.FieldType)],
        GenericInstanceMethod generic => [.. TypesIn(generic.ElementMethod), .. generic.GenericArguments.SelectMany(TypesIn)],
        MethodReference method => method.Parameters.Select(parameter => parameter.ParameterType)
            .Append(method.ReturnType).Append(method.DeclaringType).SelectMany(TypesIn),
        _ => [],
    };

    private static TypeReference Outermost(TypeReference type) =>
        type.GetElementType() is { DeclaringType: { } outer } ? Outermost(outer) : type.GetElementType();
}
