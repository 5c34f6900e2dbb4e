using System.Linq.Expressions;
using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Persistence.Vectors;

namespace ReserveRisk.Persistence;

/// <summary>
/// The tables. Rows of all but <c>pending_jobs</c> are only ever added, and the migrations' triggers refuse anything else.
/// The one exception is a row of <c>vector_contents</c> that no unarchived run names, which may be removed.
/// A column added later must be nullable: a seal leaves out null columns, so older rows then still verify.
/// </summary>
internal sealed class StoreContext(DbContextOptions<StoreContext> options) : DbContext(options)
{
    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
        configurationBuilder.Properties<Enum>().HaveConversion<string>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var model = modelBuilder;
        Table<Document>(model, "documents", row => row.Hash);
        Table<LogEntry>(model, "log_entries", row => row.Sequence).HasIndex(row => row.RunId);
        Table<ConfigurationVersion>(model, "configurations", row => row.Version);
        Table<DataVersion>(model, "data_versions", row => new { row.Line, row.Version });
        Table<Run>(model, "runs", row => row.Id).HasIndex(row => row.ValuationDate);
        OfRun<RunLine>(model, "run_lines", row => new { row.RunId, row.Line });
        OfRun<Snapshot>(model, "snapshots", row => new { row.RunId, row.Line }).HasIndex(row => row.Line);
        OfRun<LineOutcome>(model, "line_results", row => new { row.RunId, row.Line });
        OfRun<StoredVector>(model, "vectors", row => new { row.RunId, row.Line, row.Method, row.Year, row.Name })
            .HasIndex(row => row.Hash);
        Table<VectorContent>(model, "vector_contents", row => row.Hash);
        OfRun<Archive>(model, "archives", row => new { row.RunId, row.Version });
        OfRun<RunOutcome>(model, "run_results", row => row.RunId);
        OfRun<LineCapital>(model, "line_capital", row => new { row.RunId, row.Line });
        OfRun<Approval>(model, "approvals", row => row.Id);
        OfRun<Answer>(model, "answers", row => new { row.ApprovalId, row.Position })
            .HasOne<Approval>().WithMany().HasForeignKey(row => row.ApprovalId).OnDelete(DeleteBehavior.Restrict);
        OfRun<Withdrawal>(model, "withdrawals", row => row.RunId);
        OfRun<Attachment>(model, "attachments", row => new { row.RunId, row.Kind, row.Line, row.Version });
        model.Entity<PendingJob>().ToTable("pending_jobs").HasIndex(row => new { row.Kind, row.RunId, row.Subject }).IsUnique();

        foreach (var property in model.Model.GetEntityTypes().SelectMany(entity => entity.GetProperties()))
        {
            property.SetColumnName(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));
        }
    }

    // Writers take turns, so they number their own rows, and a row is known in full before it is sealed.
    private static EntityTypeBuilder<T> Table<T>(ModelBuilder model, string name, Expression<Func<T, object?>> key)
        where T : class
    {
        var table = model.Entity<T>().ToTable(name);
        foreach (var property in table.HasKey(key).Metadata.Properties)
        {
            table.Property(property.Name).ValueGeneratedNever();
        }

        return table;
    }

    private static EntityTypeBuilder<T> OfRun<T>(ModelBuilder model, string name, Expression<Func<T, object?>> key)
        where T : class
    {
        var table = Table(model, name, key);
        table.HasOne<Run>().WithMany().HasForeignKey(nameof(RunLine.RunId)).OnDelete(DeleteBehavior.Restrict);
        return table;
    }
}
