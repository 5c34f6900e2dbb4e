using System.Globalization;
using System.Xml;

namespace ReserveRisk.Intake.Tables;

/// <summary>
/// What ExcelDataReader 3.6 does not tell of an xlsx sheet. It gives an error, and a formula that was never calculated, as blank,
/// but a #REF! must not pass for a cell with no payment. It also gives every row the width of the sheet's farthest cell, even
/// if that one is only formatted.
/// </summary>
internal sealed class SheetSurvey
{
    private readonly Dictionary<Place, string> errors = [];
    private readonly Dictionary<int, int> widths = [];

    /// <summary>The last row that holds something.</summary>
    public int LastRow { get; private set; }

    /// <summary>The cells of all rows, each up to its last that holds something.</summary>
    public long Cells => widths.Values.Sum(width => (long)width);

    public static SheetSurvey Of(XmlReader xml)
    {
        var survey = new SheetSurvey();
        var (row, column, type) = (0, 0, (string?)null);
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    // The library too takes a row with no number, or one out of order, as the next.
                    row = Math.Max(row + 1, int.Parse(xml.GetAttribute("r") ?? "0", CultureInfo.InvariantCulture));
                    column = 0;
                    break;
                case (XmlNodeType.Element, "c"):
                    column = xml.GetAttribute("r")?.TakeWhile(char.IsAsciiLetter).Aggregate(0, (sum, c) => (26 * sum) + (c & 31))
                        ?? column + 1;
                    type = xml.GetAttribute("t");
                    break;
                case (XmlNodeType.Element, "is"):
                    survey.Reach(row, column);
                    break;
                case (XmlNodeType.Element, "f") when xml.Depth == 4 && type != "str":
                    survey.Reach(row, column);
                    survey.errors[new(row, column)] = "#FORMULA (never calculated; open and save in Excel)";
                    break;
                case (XmlNodeType.Element, "v") when !xml.IsEmptyElement && xml.Read() && xml.HasValue:
                    survey.Reach(row, column);
                    survey.errors.Remove(new(row, column));
                    if (type == "e")
                    {
                        survey.errors[new(row, column)] = xml.Value;
                    }

                    break;
            }
        }

        return survey;
    }

    /// <summary>The column of the row's last cell that holds something, or 0.</summary>
    public int WidthOf(int row) => widths.GetValueOrDefault(row);

    public string? ErrorAt(Place place) => errors.GetValueOrDefault(place);

    private void Reach(int row, int column)
    {
        widths[row] = Math.Max(WidthOf(row), column);
        LastRow = row;
    }
}
