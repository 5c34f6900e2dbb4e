using System.Buffers.Binary;
using System.Data.Common;
using System.Data.Odbc;
using System.Globalization;
using System.Text;
using Npgsql;

namespace ReserveRisk.Persistence.Sources;

/// <summary>Fetches a row's values, mending what the providers get wrong about decimal numbers.</summary>
internal sealed class SourceValues(DbDataReader reader)
{
    /// <summary>With no more places than this, sums up to the limit for an amount are exact in any order.</summary>
    private const int PlacesKept = 10;

    private bool[]? isDecimal;

    public object[] OfCurrentRow()
    {
        isDecimal ??=
            [.. Enumerable.Range(0, reader.FieldCount).Select(column => reader.GetFieldType(column) == typeof(decimal))];
        var values = new object[isDecimal.Length];
        for (var column = 0; column < values.Length; column++)
        {
            values[column] = reader switch
            {
                OdbcDataReader when isDecimal[column] => OdbcNumber(column),
                NpgsqlDataReader when isDecimal[column] => PostgreSqlNumber(column),
                _ => reader.GetValue(column),
            };
        }

        return values;
    }

    /// <summary>
    /// A numeric as PostgreSQL sends it. Four 16-bit fields give the count of its digits in base 10,000, the power of the first,
    /// the sign and the scale. The digits follow.
    /// </summary>
    private static string NumericText(ReadOnlySpan<byte> bytes)
    {
        var count = BinaryPrimitives.ReadUInt16BigEndian(bytes);
        var firstPower = BinaryPrimitives.ReadInt16BigEndian(bytes[2..]);
        var isNegative = BinaryPrimitives.ReadUInt16BigEndian(bytes[4..]) == 0x4000;
        var text = new StringBuilder(isNegative ? "-0." : "0.");
        for (var index = 0; index < count; index++)
        {
            text.Append(CultureInfo.InvariantCulture, $"{BinaryPrimitives.ReadInt16BigEndian(bytes[(8 + (2 * index))..]):D4}");
        }

        return text.Append(CultureInfo.InvariantCulture, $"0E{4 * (firstPower + 1)}").ToString();
    }

    /// <summary>
    /// System.Data.Odbc fetches a decimal as text and takes a comma in it for a thousands separator, so a driver that writes
    /// 1234,56 would give 123456. A double is fetched in binary, and keeps 15 digits.
    /// </summary>
    private object OdbcNumber(int column)
    {
        try
        {
            return reader.GetDouble(column);
        }
        catch (InvalidCastException)
        {
            // Asking IsDBNull beforehand would itself fetch the value as text.
            if (reader.IsDBNull(column))
            {
                return DBNull.Value;
            }

            throw;
        }
    }

    /// <summary>Multiplying by a quotient, as in converting a currency, soon gives more than a decimal's 28 digits.</summary>
    private object PostgreSqlNumber(int column)
    {
        try
        {
            return reader.GetValue(column);
        }
        catch (OverflowException)
        {
            using var sent = reader.GetStream(column);
            var bytes = new byte[sent.Length];
            sent.ReadExactly(bytes);
            var text = NumericText(bytes);
            if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            {
                return Math.Round(number, PlacesKept);
            }

            // Far beyond the limit for an amount, which is then refused by its row and column.
            return double.Parse(text, CultureInfo.InvariantCulture);
        }
    }
}
