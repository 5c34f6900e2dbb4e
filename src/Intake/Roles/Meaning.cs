using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Roles;

/// <summary>What the figures of a table, a column or a group of rows are.</summary>
internal enum Role
{
    Unknown,
    Paid,
    Incurred,
    CaseReserves,
    Premium,
    Counts,
    Ratios,

    /// <summary>Ultimates, IBNR and summaries of a triangle.</summary>
    Estimates,
}

/// <summary>Whether amounts are before or after reinsurance.</summary>
internal enum Basis
{
    Unstated,
    Gross,
    Net,
    Ceded,
}

/// <summary>A role and a basis, with the evidence for the role in words that follow its name, such as <c>by "OS"</c>.</summary>
internal sealed record Meaning(Role Role, Basis Basis = Basis.Unstated, string Evidence = "")
{
    public static Meaning Unknown { get; } = new(Role.Unknown);

    public bool MayBeClaims => Role is Role.Unknown or Role.Paid or Role.Incurred;

    /// <summary>Figures that nothing describes are paid claims, provided that they stand alone or are plainly a line.</summary>
    public Measure Measure => Role == Role.Incurred ? Measure.Incurred : Measure.Paid;

    public static Role RoleOf(Measure measure) => measure == Measure.Paid ? Role.Paid : Role.Incurred;

    public static string Name(Role role) => role switch
    {
        Role.Paid => "paid claims",
        Role.Incurred => "incurred claims",
        Role.CaseReserves => "case reserves",
        Role.Premium => "premiums",
        Role.Counts => "counts",
        Role.Ratios => "ratios",
        Role.Estimates => "estimates or summaries",
        _ => "amounts of no stated kind",
    };

    /// <summary>Such as "net paid claims".</summary>
    public override string ToString() =>
        Basis == Basis.Unstated ? Name(Role) : $"{Basis.ToString().ToLowerInvariant()} {Name(Role)}";
}
