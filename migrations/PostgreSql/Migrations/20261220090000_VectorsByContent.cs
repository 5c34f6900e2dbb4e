using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace ReserveRisk.Migrations.PostgreSql.Migrations
{
    /// <inheritdoc />
    internal partial class VectorsByContent : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "archives",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    version = table.Column<int>(type: "integer", nullable: false),
                    folder = table.Column<string>(type: "text", nullable: false),
                    at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    actor_id = table.Column<string>(type: "text", nullable: false),
                    actor_name = table.Column<string>(type: "text", nullable: false),
                    actor_verified = table.Column<bool>(type: "boolean", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_archives", x => new { x.run_id, x.version });
                    table.ForeignKey(
                        name: "FK_archives_runs_run_id",
                        column: x => x.run_id,
                        principalTable: "runs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "vector_contents",
                columns: table => new
                {
                    hash = table.Column<string>(type: "text", nullable: false),
                    content = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_vector_contents", x => x.hash);
                });

            // Simulated doubles hardly compress, and trying is slow.
            migrationBuilder.Sql("ALTER TABLE vector_contents ALTER COLUMN content SET STORAGE EXTERNAL;");

            // The hashes are worked out from the bytes, so a vector that was tampered with still differs from its seal.
            // Changing the column's type writes the table anew, which frees the old bytes at the commit.
            migrationBuilder.Sql(
                """
                INSERT INTO vector_contents (hash, content)
                SELECT encode(sha256(content), 'hex'), content FROM vectors ON CONFLICT DO NOTHING;
                ALTER TABLE vectors ALTER COLUMN content TYPE text USING encode(sha256(content), 'hex');
                ALTER TABLE vectors RENAME COLUMN content TO hash;
                """);

            migrationBuilder.CreateIndex(
                name: "IX_vectors_hash",
                table: "vectors",
                column: "hash");

            migrationBuilder.MakeAppendOnly("archives");
            migrationBuilder.Sql(
                """
                CREATE TRIGGER vector_contents_append_only BEFORE UPDATE OR TRUNCATE ON vector_contents
                FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
                CREATE FUNCTION refuse_unarchived() RETURNS trigger LANGUAGE plpgsql AS $$
                BEGIN
                    IF EXISTS (SELECT 1 FROM vectors WHERE hash = OLD.hash AND run_id NOT IN (SELECT run_id FROM archives)) THEN
                        RAISE EXCEPTION 'vector_contents is append-only until its runs are archived'
                        USING ERRCODE = 'restrict_violation';
                    END IF;
                    RETURN OLD;
                END $$;
                CREATE TRIGGER vector_contents_in_use BEFORE DELETE ON vector_contents
                FOR EACH ROW EXECUTE FUNCTION refuse_unarchived();
                """);

            // A grant on all tables does not reach later ones. Whoever could read or add vectors keeps working.
            migrationBuilder.Sql(
                """
                DO $$
                DECLARE held record;
                BEGIN
                    FOR held IN
                        SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS holder
                        FROM pg_class, aclexplode(relacl)
                        WHERE pg_class.oid = 'vectors'::regclass AND privilege_type IN ('SELECT', 'INSERT')
                    LOOP
                        EXECUTE format(
                            'GRANT %s ON vector_contents, answers, withdrawals TO %s', held.privilege_type, held.holder);
                        IF held.privilege_type = 'SELECT' THEN
                            EXECUTE format('GRANT SELECT ON archives TO %s', held.holder);
                        END IF;
                    END LOOP;
                END $$;
                """);
        }
    }
}
