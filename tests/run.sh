#!/usr/bin/env bash
# Checks the formatting, builds with the analyzers, and runs every test. On Debian it first installs what the tests need and
# the machine lacks: PostgreSQL, MariaDB, their ODBC drivers, the locales' sources, Chromium and LibreOffice Calc. Elsewhere,
# install those yourself, or their tests are skipped.
set -euo pipefail
cd "$(dirname "$0")/.."

missing=()
compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || command -v initdb >/dev/null || missing+=(postgresql)
command -v chromium >/dev/null || command -v chromium-browser >/dev/null || command -v google-chrome >/dev/null || missing+=(chromium fonts-liberation)
grep -qs PostgreSQL /etc/odbcinst.ini && command -v isql >/dev/null || missing+=(unixodbc odbc-postgresql)
# The core packages hold the programs alone, and set up no service.
[ -x /usr/sbin/mariadbd ] && command -v my_print_defaults >/dev/null || missing+=(mariadb-server-core mariadb-client-core)
grep -qs MariaDB /etc/odbcinst.ini || missing+=(odbcinst odbc-mariadb)
[ -x /usr/sbin/pgbouncer ] || missing+=(pgbouncer)
[ -f /usr/share/i18n/locales/de_DE ] || missing+=(locales)
# Another part of LibreOffice may be there without Calc.
command -v soffice >/dev/null && compgen -G "$(dirname "$(readlink -f "$(command -v soffice)")")/libsclo.*" >/dev/null \
  || missing+=(libreoffice-calc)
if [ ${#missing[@]} -gt 0 ] && command -v apt-get >/dev/null; then
  echo "Installing ${missing[*]}"
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" -eq 0 ] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

results=artifacts/test-results
rm -rf "$results"
dotnet build -c Release
Configuration=Release dotnet format --verify-no-changes --no-restore

status=0
dotnet test -c Release --no-build --logger trx --results-directory "$results" --blame-hang-timeout 30m --blame-hang-dump-type none \
  || status=$?

count() { cat "$results"/*.trx | grep -cE "<UnitTestResult .*outcome=\"($1)\"" || true; }
passed=$(count Passed) failed=$(count 'Failed|Error|Timeout|Aborted') skipped=$(count NotExecuted)
[ "$status" -eq 0 ] || [ "$failed" -gt 0 ] || echo "A test process ended before it could report."
[ "$skipped" -eq 0 ] || echo "$skipped skipped; the reasons are in $results."
echo "$passed passed, $failed failed"
[ "$status" -eq 0 ] && [ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
