//! Reads the cells of an Excel or OpenDocument workbook.

use std::fmt::Display;
use std::io::{Cursor, Read, sink};
use std::panic::catch_unwind;

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};
use zip::ZipArchive;

/// The most bytes that a workbook may unpack to, and the most bytes of text in its cells.
const MAX_UNPACKED: u64 = 256 << 20;
/// The most cells of all sheets together, counted from A1 to each sheet's last row and column.
const MAX_CELLS: u64 = 5_000_000;
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const XLS_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

/// A result whose error is a cause without a place.
type Outcome<T> = Result<T, String>;

/// A sheet that has at least one cell.
#[derive(Debug)]
pub struct Worksheet {
    pub name: String,
    pub is_hidden: bool,
    /// The cells from A1 on. A row ends at its last cell with content.
    pub rows: Vec<Vec<String>>,
}

impl Worksheet {
    /// The content of a cell, by its row and column from 0.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.rows.get(row).and_then(|row| row.get(column)).map_or("", String::as_str)
    }

    /// A line for each row, with tabs between its cells.
    pub fn to_lines(&self) -> String {
        self.rows.iter().map(|row| row.join("\t") + "\n").collect()
    }
}

/// The name of a cell, such as `C7`, from its row and column counted from 0.
pub fn cell_name(row: usize, column: usize) -> String {
    let places = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = places.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    format!("{}{}", String::from_iter(letters.iter().rev()), row + 1)
}

pub fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(XLS_SIGNATURE)
}

/// The sheets that have cells. A formula gives the value that was saved with it.
pub fn read(bytes: &[u8]) -> Outcome<Vec<Worksheet>> {
    let read = || {
        if bytes.starts_with(XLS_SIGNATURE) {
            let mut options = XlsOptions::default();
            options.max_cells = MAX_CELLS as usize;
            return whole_sheets(
                Xls::new_with_options(Cursor::new(bytes), options).map_err(damaged)?,
            );
        }
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        check_unpacked_size(&mut archive)?;
        let Ok(mut content) = archive.by_name("content.xml") else {
            return streamed_sheets(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?);
        };
        let mut xml = String::new();
        content.read_to_string(&mut xml).map_err(damaged)?;
        check_repeats(&xml)?;
        whole_sheets(Ods::new(Cursor::new(bytes)).map_err(damaged)?)
    };
    // The library indexes some records of a damaged file without checking their length.
    catch_unwind(read).unwrap_or_else(|_| Err(damaged("its records are inconsistent")))
}

fn damaged(error: impl Display) -> String {
    format!("cannot be read as an .xlsx, .xls or .ods workbook: {error}")
}

fn too_many_cells() -> String {
    format!("has more than the limit of {} million cells", MAX_CELLS / 1_000_000)
}

fn too_large() -> String {
    format!("unpacks to more than the limit of {} MB", MAX_UNPACKED >> 20)
}

/// Unpacks every part, because the sizes that an archive states may be wrong.
fn check_unpacked_size(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Outcome<()> {
    let mut left = MAX_UNPACKED;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        if part.size() > left {
            return Err(too_large());
        }
        let size = std::io::copy(&mut part.take(left + 1), &mut sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

/// Checks the size of an OpenDocument file's sheets before they are expanded. A few bytes there can
/// repeat a row or a cell a million times.
fn check_repeats(xml: &str) -> Outcome<()> {
    // Over consecutive elements: how many there are up to the last that has a value.
    let extent = |xml: &str, tag: &str, attribute: &str| {
        let (mut count, mut filled) = (0_u64, 0);
        for element in xml.split(tag).skip(1) {
            let stated =
                element.split_once(attribute).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
            count = count.saturating_add(stated.and_then(|n| n.trim().parse().ok()).unwrap_or(1));
            if element.contains("value") {
                filled = count;
            }
        }
        filled
    };
    let (mut cells, mut bytes) = (0_u64, 0_u64);
    for sheet in xml.split("<table:table ") {
        let width = |row: &str| extent(row, "table-cell", "number-columns-repeated");
        let widest = sheet
            .split("<table:table-row")
            .map(|row| width(&row.replace("</table:table-cell", "")))
            .max();
        let size = extent(sheet, "<table:table-row", "number-rows-repeated")
            .saturating_mul(widest.unwrap_or(0));
        let longest = sheet
            .split("table-cell")
            .filter(|cell| cell.contains("-repeated") && cell.contains("value"))
            .map(str::len)
            .max();
        cells = cells.saturating_add(size);
        bytes = bytes.max(size.saturating_mul(longest.unwrap_or(0) as u64));
    }
    match (cells > MAX_CELLS, bytes > 8 * MAX_UNPACKED) {
        (true, _) => Err(too_many_cells()),
        (_, true) => Err(too_large()),
        _ => Ok(()),
    }
}

/// Collects sheets, and keeps their size within the limits.
#[derive(Default)]
struct Collector {
    sheets: Vec<Worksheet>,
    /// The cells of the sheets before the current one, and the bytes of all.
    cells: u64,
    bytes: u64,
    /// The current sheet, and its number of columns.
    rows: Vec<Vec<String>>,
    width: usize,
}

impl Collector {
    fn put(&mut self, row: usize, column: usize, value: &Data) -> Outcome<()> {
        let content = match value {
            Data::Empty => return Ok(()),
            // A typed `1.5` can turn into the first of May, which must not pass as its serial number.
            Data::DateTime(serial) => format!("date {serial}"),
            Data::Float(x) if *x != 0.0 && !(1e-6..1e15).contains(&x.abs()) => format!("{x:e}"),
            other => {
                other.to_string().replace(char::is_control, " ").replace('"', "'").trim().into()
            }
        };
        if content.is_empty() {
            return Ok(());
        }
        self.width = self.width.max(column + 1);
        let height = self.rows.len().max(row + 1);
        self.bytes += content.len() as u64;
        if (height as u64).saturating_mul(self.width as u64) > MAX_CELLS - self.cells {
            return Err(too_many_cells());
        }
        if self.bytes > MAX_UNPACKED {
            return Err(too_large());
        }
        self.rows.resize(height, Vec::new());
        let cells = &mut self.rows[row];
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = content;
        Ok(())
    }

    fn end_sheet(&mut self, sheet: calamine::Sheet) {
        self.cells += (self.rows.len() * std::mem::take(&mut self.width)) as u64;
        let (rows, is_hidden) =
            (std::mem::take(&mut self.rows), sheet.visible != SheetVisible::Visible);
        if !rows.is_empty() {
            self.sheets.push(Worksheet { name: sheet.name, is_hidden, rows });
        }
    }
}

/// The sheets that can have cells, which those of charts and macros cannot.
fn listed(sheets: &[calamine::Sheet]) -> Vec<calamine::Sheet> {
    sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).cloned().collect()
}

fn streamed_sheets(mut workbook: Xlsx<Cursor<&[u8]>>) -> Outcome<Vec<Worksheet>> {
    let mut collector = Collector::default();
    for sheet in listed(workbook.sheets_metadata()) {
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            collector.put(row as usize, column as usize, &cell.get_value().clone().into())?;
        }
        collector.end_sheet(sheet);
    }
    Ok(collector.sheets)
}

fn whole_sheets<'a, W>(mut workbook: W) -> Outcome<Vec<Worksheet>>
where
    W: Reader<Cursor<&'a [u8]>, Error: Display>,
{
    let mut collector = Collector::default();
    for sheet in listed(workbook.sheets_metadata()) {
        let range = workbook.worksheet_range(&sheet.name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            collector.put(top as usize + row, left as usize + column, value)?;
        }
        collector.end_sheet(sheet);
    }
    Ok(collector.sheets)
}
