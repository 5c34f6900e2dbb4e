using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Tables;

/// <summary>The zip archive of an xlsx workbook. An archive of any other kind is refused by its name.</summary>
internal sealed class XlsxPackage(string path) : IDisposable
{
    private const string BookPart = "xl/workbook.xml";
    private const string StrictNamespace = "http://purl.oclc.org/ooxml/spreadsheetml/main";

    private readonly ZipArchive archive = new(FileSheets.Open(path));
    private readonly Dictionary<string, string> sheetParts = [];

    /// <summary>The file with its date system spelled as the library expects, if it was spelled otherwise.</summary>
    private byte[]? respelled;

    /// <exception cref="BadInputException">It is no xlsx workbook, or too large.</exception>
    public XlsxPackage Load()
    {
        if (Find(BookPart) is null)
        {
            throw new BadInputException(WhatItIs());
        }

        CheckSize();
        var book = Document(BookPart);
        if (book.Root!.Name.NamespaceName == StrictNamespace)
        {
            throw new BadInputException(
                "The file is a Strict Open XML spreadsheet, which cannot be read. Save it as an ordinary xlsx workbook.");
        }

        var targets = Elements(Document("xl/_rels/workbook.xml.rels"), "Relationship")
            .ToDictionary(link => (string)link.Attribute("Id")!, link => (string)link.Attribute("Target")!);
        foreach (var sheet in Elements(book, "sheet"))
        {
            var target = targets[sheet.Attributes().First(attribute => attribute.Name.LocalName == "id").Value];
            sheetParts[(string)sheet.Attribute("name")!] = target.StartsWith('/') ? target[1..] : $"xl/{target}";
        }

        // LibreOffice writes "true" where Excel writes "1". The library knows only the latter, and would count from 1900.
        var from1904 = Elements(book, "workbookPr").Attributes("date1904").FirstOrDefault();
        if (from1904 is { Value: not "1" } && XmlConvert.ToBoolean(from1904.Value.ToLowerInvariant()))
        {
            from1904.Value = "1";
            respelled = CopyWith(book);
        }

        return this;
    }

    /// <summary>The bytes to give to the library.</summary>
    public Stream Open() => respelled is null ? FileSheets.Open(path) : new MemoryStream(respelled, writable: false);

    public SheetSurvey? Survey(string sheet)
    {
        using var xml = sheetParts.TryGetValue(sheet, out var part) ? Xml(part) : null;
        return xml is null ? null : SheetSurvey.Of(xml);
    }

    public void Dispose() => archive.Dispose();

    private static bool IsPart(ZipArchiveEntry entry, string part) =>
        entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<XElement> Elements(XDocument document, string name) =>
        document.Descendants().Where(element => element.Name.LocalName == name);

    private string WhatItIs()
    {
        (string Part, string Kind)[] kinds =
        [
            ("xl/workbook.bin", "an Excel binary workbook (xlsb)"),
            ("content.xml", "an OpenDocument file (such as ods)"),
            ("Index/Document.iwa", "an Apple Numbers or Pages document"),
            ("word/document.xml", "a Word document"),
            ("ppt/presentation.xml", "a PowerPoint presentation"),
        ];
        return Array.Find(kinds, known => Find(known.Part) is not null).Kind is { } kind
            ? FileSheets.CannotBeRead(kind)
            : "The file is a zip archive, not an Excel workbook. Unpack it first.";
    }

    /// <summary>The archive's directory can be believed, because the unpacking stops at the size that it states.</summary>
    private void CheckSize() =>
        // Shared text is held in memory whole, so it weighs more than sheets do.
        Workbook.CheckSize(archive.Entries.Sum(entry =>
            entry.Length * (entry.Name.StartsWith("sharedStrings", StringComparison.OrdinalIgnoreCase) ? 4.0 : 1)));

    private byte[] CopyWith(XDocument book)
    {
        using var copy = new MemoryStream();
        using var file = FileSheets.Open(path);
        file.CopyTo(copy);
        using (var changed = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
        {
            using var part = changed.Entries.First(entry => IsPart(entry, BookPart)).Open();
            part.SetLength(0);
            book.Save(part, SaveOptions.DisableFormatting);
        }

        return copy.ToArray();
    }

    private ZipArchiveEntry? Find(string part) => archive.Entries.FirstOrDefault(entry => IsPart(entry, part));

    private XmlReader? Xml(string part) =>
        Find(part) is { } entry ? XmlReader.Create(entry.Open(), new() { CloseInput = true }) : null;

    private XDocument Document(string part)
    {
        using var xml = Xml(part) ?? throw new InvalidDataException($"The archive lacks {part}.");
        return XDocument.Load(xml);
    }
}
