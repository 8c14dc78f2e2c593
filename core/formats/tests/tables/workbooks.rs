//! Plain tables in workbooks.

use std::path::Path;

use bladewright_formats::airfoil::read_polars;
use bladewright_formats::read_histogram;
use bladewright_test_support::samples::{archive, workbook, workbook_of_xml};
use bladewright_test_support::seeded;
use proptest::prelude::*;

use crate::{assert_refused, turbine, with_file};

const POLAR: &str = "alpha|cl|cd\n-10|-0.6|0.02\n0|0.4|0.008\n10|1.35|0.016\n";

#[test]
fn each_reader_finds_its_own_sheet() {
    let blade = "|My blade\n|hub radius|500|mm\n\n|Radius|Chord|Twist|t/c [%]|Airfoil\n|1|1|14|0.4|wing||a remark|7\n\
                 |10|0.35|0|0.18|wing\n||||||Beside\n\n|Made in May\n";
    let wind = "Wind speed|Hours\n4|900\n8|1900\n";
    let file = workbook(&[("Notes", "Read me"), ("Wing", POLAR), ("Blade", blade), ("Site", wind)]);
    let read = turbine(&file).unwrap();
    assert_eq!(
        (read.hub_radius, read.blade.chord.at(1.0), read.blade.thickness.at(0.0)),
        (0.5, 0.35, 0.4)
    );
    assert_eq!(read.airfoils[0].sweeps, with_file(&file, read_polars).unwrap());
    assert_eq!(read.airfoils[0].sweeps[0].lift, [-0.6, 0.4, 1.35]);
    assert_eq!(with_file(&file, read_histogram).unwrap(), [[4.0, 8.0], [900.0, 1900.0]]);
}

#[test]
fn a_sheet_in_doubt_must_be_named() {
    let file = workbook(&[("clean", POLAR), ("rough #2", &POLAR.replace("1.35", "1.1"))]);
    assert_refused(
        with_file(&file, read_polars),
        "name one of `clean`, `rough #2`, as in `table#clean`",
    );
    let named = |name: &'static str| move |path: &Path| read_polars(&path.with_file_name(name));
    assert_eq!(with_file(&file, named("table#Rough #2")).unwrap()[0].lift[2], 1.1);
    assert_refused(with_file(&file, named("table#iced")), "no cells in a sheet `iced`");
    assert_refused(turbine(&file), "no sheet with the columns");
}

#[test]
fn a_bad_cell_is_refused_with_its_sheet_and_row() {
    for (cells, expected) in [
        ("r|chord|twist\n1|1|14\n5||7\n10|0.3|0\n", "table#Blade:3: `chord` has no value"),
        ("r|chord|twist\n1|1|14\n5|1|7\n#REF!|#REF!|0\n", "table#Blade:4: `r` must be a number"),
        (
            "r|width|twist\n1|1|14\n10|0.3|0\n",
            "table#Blade:1: this is no planform, as the table has no column `chord`",
        ),
    ] {
        assert_refused(turbine(workbook(&[("Blade", cells)])), expected);
    }
}

fn open_document(rows: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><table:table table:name=\"A\">{rows}</table:table></office:document-content>"
    );
    let kind = "application/vnd.oasis.opendocument.spreadsheet";
    archive(&[
        ("mimetype", kind),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ])
}

#[test]
fn an_open_document_sheet_is_read_and_bounded() {
    let cell = |value: u32, repeats: u32| {
        format!(
            "<table:table-cell table:number-columns-repeated=\"{repeats}\" office:value-type=\"float\" office:value=\"{value}\"/>"
        )
    };
    let row = |cells: &str, repeats: u32| {
        format!(
            "<table:table-row table:number-rows-repeated=\"{repeats}\">{cells}</table:table-row>"
        )
    };
    let padding = row("<table:table-cell table:number-columns-repeated=\"1024\"/>", 1_000_000);
    let small = open_document(&[row(&cell(4, 2), 1), row(&cell(8, 2), 1), padding].concat());
    assert_eq!(with_file(small, read_histogram).unwrap(), [[4.0, 8.0], [4.0, 8.0]]);
    assert_refused(
        with_file(open_document(&row(&cell(1, 90), 1_000_000)), read_histogram),
        "limit of 5 million cells",
    );
}

#[test]
fn a_workbook_beyond_the_limits_or_damaged_is_refused() {
    let far = "<worksheet><sheetData><row r=\"900000\"><c r=\"ZZ900000\"><v>1</v></c></row></sheetData></worksheet>";
    assert_refused(turbine(workbook_of_xml(&[("A", far)])), "limit of 5 million cells");

    let whole = workbook(&[("A", POLAR)]);
    // The unpacked size of a part stands 24 bytes into its entry in the archive's directory.
    let mut swollen = whole.clone();
    let entry = swollen.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    swollen[entry + 24..entry + 28].copy_from_slice(&(300_u32 << 20).to_le_bytes());
    assert_refused(turbine(swollen), "limit of 256 MB");
    assert_refused(turbine(&whole[..whole.len() / 2]), "cannot be read as an .xlsx");
    assert_refused(
        turbine(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1 and no more"),
        "cannot be read as an .xlsx",
    );
    assert_refused(turbine(workbook(&[("A", "")])), "is empty");
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn a_table_anywhere_on_a_sheet_reads_like_its_text(
        rows in prop::collection::vec((0.01..3.0_f64, -5.0..30.0_f64), 2..12),
        (top, left) in (0..9_usize, 0..9_usize),
    ) {
        let rows = (1..).zip(rows).map(|(radius, (chord, twist))| format!("{radius}|{chord}|{twist}\n"));
        let lines: Vec<String> = std::iter::once("r|chord|twist\n".into()).chain(rows).collect();
        let cells: String = lines.iter().map(|line| "|".repeat(left) + line).collect();
        let read = turbine(workbook(&[("A", "\n".repeat(top) + &cells)])).unwrap();
        prop_assert_eq!(read, turbine(lines.concat().replace('|', ",")).unwrap());
    }
}
