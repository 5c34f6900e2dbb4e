using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace ReserveRisk.Migrations.Sqlite.Migrations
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
                    run_id = table.Column<long>(type: "INTEGER", nullable: false),
                    version = table.Column<int>(type: "INTEGER", nullable: false),
                    folder = table.Column<string>(type: "TEXT", nullable: false),
                    at = table.Column<DateTimeOffset>(type: "TEXT", nullable: false),
                    actor_id = table.Column<string>(type: "TEXT", nullable: false),
                    actor_name = table.Column<string>(type: "TEXT", nullable: false),
                    actor_verified = table.Column<bool>(type: "INTEGER", nullable: false)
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
                    hash = table.Column<string>(type: "TEXT", nullable: false),
                    content = table.Column<byte[]>(type: "BLOB", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_vector_contents", x => x.hash);
                });

            // Each row's bytes move as the row lets go of them, so the file reuses their pages and does not grow.
            // The hashes are worked out from the bytes, so a vector that was tampered with still differs from its seal.
            // OR IGNORE keeps one of identical vectors, and spares SQLite a journal to undo the statement with.
            migrationBuilder.Sql(
                """
                DROP TRIGGER IF EXISTS vectors_no_update;
                DROP TRIGGER IF EXISTS vectors_no_delete;
                DROP TRIGGER IF EXISTS vectors_no_replace;
                CREATE TEMP TABLE hashes (id INTEGER PRIMARY KEY, hash TEXT);
                INSERT INTO hashes SELECT rowid, sha256(CAST(content AS BLOB)) FROM vectors;
                ALTER TABLE vectors ADD COLUMN hash TEXT NOT NULL DEFAULT '';
                CREATE TRIGGER vectors_move AFTER UPDATE ON vectors
                BEGIN INSERT OR IGNORE INTO vector_contents (hash, content) VALUES (NEW.hash, CAST(OLD.content AS BLOB)); END;
                UPDATE OR IGNORE vectors SET content = x'', hash = (SELECT hash FROM hashes WHERE id = vectors.rowid);
                DROP TRIGGER vectors_move;
                DROP TABLE hashes;
                ALTER TABLE vectors DROP COLUMN content;
                """);

            migrationBuilder.CreateIndex(
                name: "IX_vectors_hash",
                table: "vectors",
                column: "hash");

            migrationBuilder.MakeAppendOnly("vectors", "run_id", "line", "method", "year", "name");
            migrationBuilder.MakeAppendOnly("archives", "run_id", "version");
            migrationBuilder.MakeAppendOnly("vector_contents", "hash");
            migrationBuilder.Sql(
                """
                DROP TRIGGER vector_contents_no_delete;
                CREATE TRIGGER vector_contents_no_delete BEFORE DELETE ON vector_contents
                WHEN EXISTS (SELECT 1 FROM vectors WHERE hash = OLD.hash AND run_id NOT IN (SELECT run_id FROM archives))
                BEGIN SELECT RAISE(ABORT, 'vector_contents is append-only until its runs are archived'); END;
                """);
        }
    }
}
