//! Workbooks. A sheet is written as text, with `|` between its cells.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// A blade in NuMAD's layout: a tube of 10 m and 1 m in diameter, with spar caps and a web.
pub const NUMAD: [(&str, &str); 3] = [
    (
        "Geometry",
        "Version\nFlags:|T\n|CW\n|F\n\nSpan (m)|Twist|Chord|% Thick|xoffset|aero center||Span (m)|Airfoil\n\
         0|10|1|100|0|0.25||0|round\n5|5||||||10|round\n10|0|1|100|0|0.25\n",
    ),
    (
        "Components",
        "Version\n|Spar cap width|400\n|LE band width|100\n|TE band width|100\n|Spar cap offset|0\nGroup\n\
         0|skin|1|0|le,te|le,te|[0, 1]|[4, 4]|pchip\n0|cap|2|0|b,c|c,b|[0, 1]|[20, 0]|linear\n\
         0|skin|1|0|le,te|le,te|[0, 1]|[1, 1]|pchip\n1|web|1|45|0.5b-c|b+200|[0, 0.5]|[2, 2]|pchip\n",
    ),
    (
        "Materials",
        "Version\n||Type\nMaterial ID\n1|resin|isotropic|1|3000||||||0.3|||1200||50|-60\n\
         2|glass|orthotropic|0.5|40000|12000||3000|||0.28|||1900||900|1\n",
    ),
];

/// An `.xlsx` file with these sheets.
pub fn workbook(sheets: &[(&str, impl AsRef<str>)]) -> Vec<u8> {
    let parts: Vec<_> =
        sheets.iter().map(|(name, cells)| (*name, sheet_xml(cells.as_ref()))).collect();
    workbook_of_xml(&parts)
}

/// A sheet as it is stored in an `.xlsx` file.
pub fn sheet_xml(cells: &str) -> String {
    let mut xml = String::from("<worksheet><sheetData>\n");
    for (row, line) in (1..).zip(cells.lines()) {
        xml += &format!("<row r=\"{row}\">");
        for (column, cell) in ('A'..='Z').zip(line.split('|')).filter(|own| !own.1.is_empty()) {
            let text = cell.replace('&', "&amp;").replace('<', "&lt;");
            xml += &match cell.parse::<f64>() {
                Ok(_) => format!("<c r=\"{column}{row}\"><v>{cell}</v></c>"),
                Err(_) => {
                    format!("<c r=\"{column}{row}\" t=\"inlineStr\"><is><t>{text}</t></is></c>")
                }
            };
        }
        xml += "</row>\n";
    }
    xml + "</sheetData></worksheet>"
}

/// An `.xlsx` file with these stored sheets.
pub fn workbook_of_xml(sheets: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: usize, kind: &str, target: &str| {
        format!("<Relationship Id=\"r{id}\" Type=\"{KINDS}/{kind}\" Target=\"{target}\"/>")
    };
    let (mut list, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, (name, xml)) in (1..).zip(sheets) {
        list += &format!("<sheet name=\"{name}\" sheetId=\"{id}\" r:id=\"r{id}\"/>");
        links += &link(id, "worksheet", &format!("worksheets/sheet{id}.xml"));
        parts.push((format!("xl/worksheets/sheet{id}.xml"), xml.as_ref().to_vec()));
    }
    let root = link(1, "officeDocument", "xl/workbook.xml");
    let index = [
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml",
            format!("<workbook xmlns:r=\"{KINDS}\"><sheets>{list}</sheets></workbook>"),
        ),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
    ];
    parts.extend(index.map(|(name, xml)| (name.into(), xml.into())));
    archive(&parts)
}

/// A zip archive of these parts.
pub fn archive(parts: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, content) in parts {
        archive.start_file(name.as_ref(), options).expect("a new name");
        archive.write_all(content.as_ref()).expect("room in memory");
    }
    archive.finish().expect("room in memory").into_inner()
}
