using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Persistence.Documents;

namespace ReserveRisk.Pipeline.StoredData;

internal static class StoredClaims
{
    /// <summary>The claims of an import or a snapshot, by the hash that names them.</summary>
    public static ClaimsData Load(DbConnection db, string hash) => ClaimsData.FromBytes(db.ReadDocument(hash));
}
