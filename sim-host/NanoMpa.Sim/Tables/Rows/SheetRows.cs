using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace NanoMpa.Sim.Tables;

/// <summary>A sheet of an .xlsx file, by default the first that is visible. A line is a row of the sheet.</summary>
internal sealed class SheetRows : RowSource
{
    private const int HeadCells = 500_000;

    private readonly ArraySegment<byte> _bytes;
    private readonly SheetScan _scan;
    private readonly int _width;

    // ExcelDataReader goes through a whole sheet to open it, so the first rows, which are read several times, are kept.
    private readonly List<Row> _head = [];
    private IEnumerator<Row>? _rest;

    // ExcelDataReader asks for Windows-1252 before it looks at the file.
    static SheetRows() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public SheetRows(ReadContext context, ArraySegment<byte> bytes)
        : base(context)
    {
        _bytes = context.Options.Separator is null
            ? bytes
            : throw context.At().Error("--separator does not apply to a workbook.");
        _scan = Guarded(() => new SheetScan(context.Path, Stream(), context.Options.Sheet));
        IExcelDataReader sheet = Guarded(OpenSheet);
        _rest = Read(sheet).GetEnumerator();
        Title = $"{context.Path}, sheet {Cell.Quote(_scan.Name)}";
        MostRows = sheet.RowCount;
        _width = _scan.ErrorCells.Keys.Select(cell => cell.Column + 1).Append(sheet.FieldCount).Max();
        if (MostRows > Limits.TableLines || _width > Limits.TableColumns || MostRows * _width > 2L * Limits.Links)
        {
            throw new InputException(
                $"{Title}: {Count.Of(MostRows, "row")} by {Count.Of(_width, "column")} is over the limit for a sheet. "
                + "Is there a stray cell far from the table?");
        }
    }

    public override string?[] LeftOut => [_scan.Others.Length > 0 ? $"{OtherSheets} (see --sheet)" : null];

    private bool HasRoomInHead => (long)_head.Count * Math.Max(_width, 1) < HeadCells;

    private string OtherSheets =>
        $"the sheet{(_scan.Others.Length > 1 ? "s" : "")} {Words.Some([.. _scan.Others.Select(Cell.Quote)])}";

    protected override string NoNumbersAdvice =>
        _scan.Others.Length > 0 ? $" This is the sheet {Cell.Quote(_scan.Name)}. Use --sheet to read {OtherSheets}." : "";

    public override IEnumerable<Row> Rows()
    {
        for (int index = 0; index < _head.Count || (HasRoomInHead && _rest?.MoveNext() == true); index++)
        {
            if (index == _head.Count)
            {
                _head.Add(_rest!.Current);
            }

            yield return _head[index];
        }

        using IEnumerator<Row> rest = _rest ?? Read(Guarded(OpenSheet)).Skip(_head.Count).GetEnumerator();
        _rest = null;
        while (rest.MoveNext())
        {
            yield return rest.Current;
        }
    }

    private IEnumerable<Row> Read(IExcelDataReader opened)
    {
        using IExcelDataReader sheet = opened;
        for (int line = 1; Guarded(sheet.Read); line++)
        {
            var cells = new string[_width];
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = (column < sheet.FieldCount ? sheet.GetValue(column) : null) switch
                {
                    null or "" => _scan.ErrorCells.GetValueOrDefault((line, column), ""),
                    DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
                    var value => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
                };
            }

            yield return new Row(line, cells);
        }
    }

    private MemoryStream Stream() => new(_bytes.Array!, _bytes.Offset, _bytes.Count, writable: false);

    private IExcelDataReader OpenSheet()
    {
        IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(Stream());
        while (reader.Name != _scan.Name && reader.NextResult())
        {
        }

        return reader;
    }

    // ExcelDataReader can throw any kind of exception on a damaged file, even a null reference.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw Context.At().Error("this is not an .xlsx workbook, or it is damaged. Save the sheet as .xlsx or CSV.");
        }
    }
}
