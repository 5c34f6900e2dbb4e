using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace ReserveRisk.Intake.Tables;

/// <summary>
/// Finds the cells of an xlsx sheet that hold an error, or a formula that was never calculated. ExcelDataReader 3.6 gives both
/// as blank, and a #REF! must not pass for a cell with no payment.
/// </summary>
internal sealed class FormulaErrors : IDisposable
{
    private readonly ZipArchive archive;
    private readonly Dictionary<string, string> parts = [];

    public FormulaErrors(string path)
    {
        archive = new(FileSheets.Open(path));
        var targets = Elements("xl/_rels/workbook.xml.rels", "Relationship")
            .ToDictionary(link => (string)link.Attribute("Id")!, link => (string)link.Attribute("Target")!);
        foreach (var sheet in Elements("xl/workbook.xml", "sheet"))
        {
            var target = targets[sheet.Attributes().First(attribute => attribute.Name.LocalName == "id").Value];
            parts[(string)sheet.Attribute("name")!] = target.StartsWith('/') ? target[1..] : $"xl/{target}";
        }
    }

    public Dictionary<Place, string> Of(string sheet)
    {
        Dictionary<Place, string> errors = [];
        using var xml = parts.TryGetValue(sheet, out var part) ? Open(part) : null;
        var (row, column, type) = (0, 0, (string?)null);
        while (xml?.Read() == true)
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    (row, column) = (
                        xml.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : row + 1,
                        0);
                    break;
                case (XmlNodeType.Element, "c"):
                    column = xml.GetAttribute("r")?.TakeWhile(char.IsAsciiLetter).Aggregate(0, (sum, c) => (26 * sum) + (c & 31))
                        ?? column + 1;
                    type = xml.GetAttribute("t");
                    break;
                case (XmlNodeType.Element, "f") when xml.Depth == 4 && type != "str":
                    errors[new(row, column)] = "#FORMULA (never calculated; open and save in Excel)";
                    break;
                case (XmlNodeType.Element, "v") when !xml.IsEmptyElement && xml.Read() && xml.NodeType == XmlNodeType.Text:
                    errors.Remove(new(row, column));
                    if (type == "e")
                    {
                        errors[new(row, column)] = xml.Value;
                    }

                    break;
            }
        }

        return errors;
    }

    public void Dispose() => archive.Dispose();

    private List<XElement> Elements(string part, string name)
    {
        using var xml = Open(part);
        return xml is null ? [] : [.. XDocument.Load(xml).Descendants().Where(element => element.Name.LocalName == name)];
    }

    private XmlReader? Open(string part) =>
        archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase))
            is { } found
            ? XmlReader.Create(found.Open(), new() { CloseInput = true })
            : null;
}
