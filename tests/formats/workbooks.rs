use std::io::Write;

use twocut::formats::Setting;
use zip::write::SimpleFileOptions;

use crate::reading::{items, job, optimum, sample, text};

const SHEET: &str = "sheet=2440x1220 kerf=0";

fn workbook(name: &str) -> twocut::formats::Input {
    sample(&format!("workbooks/{name}"))
}

#[test]
fn a_formula_without_a_result_is_refused() {
    for name in ["formula-row.xlsx", "formula-price.xlsx", "formula-zero.xlsx"] {
        let refusal = job(&workbook(name), SHEET).unwrap_err().to_string();
        assert!(refusal.contains("formula") && refusal.contains("save"), "{refusal}");
    }
}

#[test]
fn a_merged_cell_holds_for_all_its_rows() {
    let refusal = job(&workbook("merged-material.xlsx"), SHEET).unwrap_err();
    assert_eq!(refusal.setting(), Some(Setting::Material));
    assert!(refusal.choices().iter().all(|choice| !choice.is_empty()), "{refusal}");
    for ending in ["xlsx", "xls", "ods"] {
        let job = job(&workbook(&format!("merged-grain.{ending}")), SHEET).unwrap();
        assert!(
            job.instance().items().iter().all(|item| item.rotation().is_some()),
            "{}",
            items(&job)
        );
    }
}

#[test]
fn xls_and_ods_read_as_xlsx_does() {
    for name in ["cabinet.xls", "cabinet.ods"] {
        assert_eq!(
            optimum(&job(&workbook(name), "sheet=2440x1220 kerf=4 margin=10 unit=mm").unwrap()),
            "2630648"
        );
    }
}

/// Written as a stream, so that its sizes are only in data descriptors.
fn xlsx(strings: &[&str], rows: impl Iterator<Item = String>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new_stream(Vec::new());
    let mut part = |name: &str, content: &mut dyn Iterator<Item = String>| {
        zip.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        content.for_each(|text| zip.write_all(text.as_bytes()).unwrap());
    };
    let one = |text: &str| std::iter::once(text.to_owned());
    part(
        "xl/workbook.xml",
        &mut one(r#"<workbook><sheets><sheet name="A" r:id="a"/></sheets></workbook>"#),
    );
    let links = r#"<Relationship Id="a" Target="a.xml" Type="/worksheet"/><Relationship Id="s" Target="sharedStrings.xml" Type="/sharedStrings"/>"#;
    part(
        "xl/_rels/workbook.xml.rels",
        &mut one(&format!("<Relationships>{links}</Relationships>")),
    );
    let strings = strings.iter().map(|text| format!("<si><t>{text}</t></si>"));
    part("xl/sharedStrings.xml", &mut one("<sst>").chain(strings).chain(one("</sst>")));
    part(
        "xl/a.xml",
        &mut one("<worksheet><sheetData>").chain(rows).chain(one("</sheetData></worksheet>")),
    );
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_long_note_in_every_row_is_not_copied_for_each() {
    let shared = |number: usize| format!(r#"<c t="s"><v>{number}</v></c>"#);
    let header = format!("<row>{}{}{}</row>", shared(0), shared(1), shared(2).repeat(4));
    let row = format!("<row><c><v>72</v></c><c><v>56</v></c>{}</row>", shared(3).repeat(4));
    let rows = std::iter::once(header).chain(std::iter::repeat_n(row, 35_000));
    let bytes = xlsx(&["length", "width", "notes", &"x".repeat(32_000)], rows);
    assert_eq!(job(&text(bytes), SHEET).unwrap().instance().items().len(), 35_000);
}

#[test]
fn a_zip_that_hides_its_size_still_meets_the_limit() {
    let bytes = xlsx(&[], std::iter::repeat_n(" ".repeat(1 << 20), 257));
    assert!(job(&text(bytes), SHEET).unwrap_err().cause().contains("256 MiB"));
}
