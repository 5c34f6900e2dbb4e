using ReserveRisk.Persistence.Documents;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Review.Revaluing;

/// <summary>Compares inputs by their content, which records that hold lists do not.</summary>
internal static class Fingerprint
{
    public static string Of<T>(T inputs) => Document.HashOf(ResultJson.ToBytes(inputs));
}
