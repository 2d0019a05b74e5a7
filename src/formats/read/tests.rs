use std::path::Path;

use proptest::prelude::*;

use super::*;
use crate::{Claim, Entry, Scale, Unit};
use support::{data, seeded};
use twocut_problem::{Instance, Options};

fn set(setting: Setting, text: &str) -> Settings {
    Settings::new().with(setting, text).unwrap()
}

fn hints(columns: &str) -> Settings {
    if columns.is_empty() { Settings::new() } else { set(Setting::Columns, columns) }
}

fn from_bytes(bytes: &[u8], settings: &Settings) -> Result<CutList, Refusal> {
    CutList::read(&Input::new("", bytes), settings)
}

/// Each item as `name length width demand`, then `=value` and the rotation if it has them; or the refusal.
fn read_with(bytes: impl AsRef<[u8]>, hints: &Settings) -> String {
    let show = |item: &Entry| {
        let [length, width] =
            item.sides.map(|side| format!("{}{}", side.amount, side.unit.map_or("", Unit::symbol)));
        let demand = item.demand.map_or("any".to_owned(), |demand| demand.to_string());
        let value = item.value.map_or(String::new(), |value| format!(" ={value}"));
        let turns = item.rotation.map_or("", |turns| if turns { " turns" } else { " fixed" });
        format!("{} {length} {width} {demand}{value}{turns}", item.name.as_deref().unwrap_or("-"))
    };
    from_bytes(bytes.as_ref(), hints).map_or_else(
        |refusal| refusal.to_string(),
        |list| list.items.iter().map(show).collect::<Vec<_>>().join("; "),
    )
}

fn read(bytes: impl AsRef<[u8]>) -> String {
    read_with(bytes, &Settings::new())
}

#[test]
fn headers_are_recognised_in_five_languages() {
    let headers = [
        "Part name,LENGTH,Width,Qty.",
        "Descrição,Comprimento,Largura,Qtde",
        "Nombre,Largo,Ancho,Cantidad",
        "Désignation,Longueur,Largeur,Nombre",
        "Bauteil,Länge,Breite,Stück",
        "Label,Width,Height,Count",
        "Pieza,Alto,Largo,Piezas",
    ];
    for header in &headers[..6] {
        assert_eq!(read(format!("{header}\nDoor,716,396,4\n")), "Door 716 396 4", "{header}");
    }
    assert_eq!(read(format!("{}\nDoor,396,716,4\n", headers[6])), "Door 716 396 4");
}

#[test]
fn units_come_from_the_header_a_second_row_or_the_cell() {
    for header in [
        "Length (cm),Width [cm]",
        "length_cm,width_cm",
        "Length in cm,Width",
        "LengthCM,WidthCM",
        "Length,Width\ncm,(cm)",
    ] {
        assert_eq!(read(format!("{header}\n72,5 mm")), "- 72cm 5mm 1", "{header}");
    }
}

#[test]
fn encodings_line_ends_and_separators_do_not_matter() {
    let text = "Liste\n\nNom;Longueur;Largeur;Qté\n\"Côté; haut\";720,5;560;4\n;;;\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let files = [
        text.replace('\n', "\r").into_bytes(),
        format!("\u{feff}sep=;\r\n{text}").into_bytes(),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
    ];
    for file in files {
        assert_eq!(read(file), "Côté; haut 720.5 560 4");
    }
    let unmarked = utf16(text, u16::to_le_bytes);
    assert!(read(&unmarked).contains("encoding=\"utf-16le\""));
    assert_eq!(read_with(unmarked, &set(Setting::Encoding, "utf-16le")), "Côté; haut 720.5 560 4");
    let code_pages = [
        (encoding_rs::WINDOWS_1250, "Półka dębowa środkowa"),
        (encoding_rs::WINDOWS_1251, "Боковая стенка"),
        (encoding_rs::WINDOWS_1254, "Kapı ağaç çerçevesi"),
        (encoding_rs::SHIFT_JIS, "本棚のとびら"),
    ];
    for (encoding, name) in code_pages {
        let text = format!("name,length,width\n{name},720,560");
        assert_eq!(read(encoding.encode(&text).0), format!("{name} 720 560 1"));
    }
}

#[test]
fn quotes_hold_after_padding_and_inch_marks_open_none() {
    assert_eq!(read("l, w, name\n1, 2, \"Door, left\""), "Door, left 1 2 1");
    assert_eq!(read("l,w,name\n1,2,\"Shelf, \"\"top\"\"\""), "Shelf, \"top\" 1 2 1");
    assert_eq!(read("l,w,name\n1\",2\",Door\n3\",4\", \"\"\n"), "Door 1in 2in 1; - 3in 4in 1");
    assert_eq!(read("name l  w\n\"Tall door\"   1 2"), "Tall door 1 2 1");
    assert_eq!(read("| name | l | w |\n|---|---|---|\n| **A\\|B** | 1 | 2 |"), "A|B 1 2 1");
}

#[test]
fn the_rest_of_the_file_settles_a_doubtful_number() {
    assert_eq!(read("l;w\n1.200;560,5"), "- 1200 560.5 1");
    assert_eq!(read("l;w\n1.200;0.56"), "- 1.2 0.56 1");
    assert_eq!(read("l,w\n\"1,200\",560.5"), "- 1200 560.5 1");
    assert!(
        read("l;w\n1,200;560")
            .starts_with("line 2, length (column \"l\"): \"1,200\" could be 1200 or 1.2")
    );
    assert!(read("l;w\n1,200;5,5\n7.5;3").contains("decimal="));
    assert_eq!(read_with("l;w\n1,200;560", &set(Setting::Decimal, "comma")), "- 1.2 560 1");
}

#[test]
fn optional_columns_are_read() {
    let text = "l,w,value,rotate,grain,enabled,qty\n4,3,2.5,yes,no,,unlimited\n5,3,$7,,sim,1,2\n6,3,1,nein,,x,0\n7,3,1,,,non,1";
    assert_eq!(read(text), "- 4 3 any =2.5 turns; - 5 3 2 =7 fixed; - 6 3 0 =1 fixed");
    let text = "l,w,thickness\n4,3,18 mm\n5,3,1.8 cm\n6,3,3 mm";
    let list = from_bytes(text.as_bytes(), &Settings::new()).unwrap();
    let settings = set(Setting::Sheet, "9x9");
    let refusal = list.job(&settings, Options::new()).unwrap_err();
    assert_eq!(
        (refusal.setting(), refusal.choices()),
        (Some(Setting::Thickness), &["18 mm", "3 mm"].map(String::from)[..])
    );
    let job = list.job(&settings.with(Setting::Thickness, "18").unwrap(), Options::new()).unwrap();
    assert_eq!(job.instance().items().len(), 2);
}

#[test]
fn columns_can_be_named_by_hand() {
    let text = "Teilnr,Pituus,Leveys,Wieviel\nT1,720,560,4";
    assert!(read(text).contains("columns"));
    for columns in ["name,length,width,demand", "name=Teilnr,length=pituus,width=3,demand=Wieviel"]
    {
        assert_eq!(read_with(text, &hints(columns)), "T1 720 560 4");
    }
    assert_eq!(
        read_with(
            "4\t720\t560\n1\t30\t20",
            &hints("demand,length,width").with(Setting::Sheet, "9x9").unwrap()
        ),
        "- 720 560 4; - 30 20 1"
    );
    assert_eq!(
        read_with("Length,Width,Wieviel\n720,560,4", &hints("demand=Wieviel")),
        "- 720 560 4"
    );
}

#[test]
fn a_row_that_cannot_be_trusted_is_refused_by_line() {
    let refusals = [
        ("l,w,name\n1,2,\"Door\n3,4,Side\n", "line 2: a quote is opened and never closed"),
        ("l,w,name\n1,2,\"Door\n3,4,Side\"\n", "line 2: a quote"),
        ("l,w,name\n\n\n1,2,\"Door\n5\" wide\n", "line 4: a quote is opened and not closed"),
        ("l,w,name\n1,2,\"Door", "line 2: a quote is opened and never closed"),
        ("l,w,name\n\n1,2,\"a\nb\"\n\n3,x,c", "line 6"),
        ("l,w,qty\n720,5,560,4", "line 2: there are 4 cells for 3 columns"),
        ("name,l,w,qty\nA,1,2,3\nB;1;2;3", "line 3 (\"B;1;2;3\"), length"),
        ("name,l,w,qty\nDoor,,5,4", "line 2 (\"Door\"), length (column \"l\"): it is empty"),
        (
            "length,width,qty\n1,2,2.5",
            "line 2, demand (column \"qty\"): \"2.5\" is not a whole number",
        ),
        ("length,width,enabled\n1,2,perhaps", "line 2, enabled"),
        ("length,width,qty,count\n1,2,3,4", "both \"qty\" and \"count\" could be the demand"),
    ];
    for (text, refusal) in refusals {
        assert!(read(text).contains(refusal), "{text:?} gave {}", read(text));
    }
}

#[test]
fn text_layouts_are_read_by_family_or_refused() {
    assert_eq!(read("2\n50 40\n10 20 200\n5 6 31"), "- 10 20 1 =200; - 5 6 1 =31");
    assert_eq!(read("2\n50 40\n10 20 2 66\n5 6 3 8"), "- 10 20 2 =66; - 5 6 3 =8");
    assert_eq!(read("50 40 2\n10 20 66 2\n5 6 8 3"), "- 10 20 2 =66; - 5 6 3 =8");
    assert_eq!(read("50 40\n2\n3\n1\n10 20 75\n5 6 3"), "- 10 20 75; - 5 6 3");
    for doubtful in [
        "50 40\n2\n10 20 75\n5 6 90",
        "50 40 2\n10 20 2 66\n5 6 3 8",
        "2\n50 40\n10 20 2\n5 6 3",
        "50 40 3\n10 20 2\n5 6 3",
    ] {
        assert!(read(doubtful).contains("columns"), "{doubtful:?}");
    }
    assert_eq!(
        read_with("50 40 2\n10 20 2 66\n5 6 3 8", &hints("length,width,demand,value")),
        "- 10 20 2 =66; - 5 6 3 =8"
    );
}

fn instance_of(list: CutList) -> Result<Instance, Refusal> {
    let settings =
        if list.sheets.is_empty() { set(Setting::Sheet, "900x900") } else { Settings::new() };
    list.job(&settings, Options::new()).map(|job| job.instance().clone())
}

#[test]
#[ignore = "needs the public benchmark data"]
fn each_text_file_reads_as_its_csv_twin() {
    let root = data::folder().join("text");
    let mut files = 0;
    let mut refused = 0;
    let entries = |folder: &Path| {
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>()
    };
    for path in entries(&root).iter().flat_map(|family| entries(family)) {
        let name = path.strip_prefix(&root).unwrap().to_str().unwrap();
        files += 1;
        match from_bytes(&std::fs::read(&path).unwrap(), &Settings::new()) {
            Ok(list) => {
                assert!(list.notes[0].cause().contains("with the columns length,width"), "{name}");
                assert_eq!(instance_of(list).unwrap(), data::instance(name, ""), "{name}");
            }
            Err(refusal) => {
                assert!(
                    refusal.setting() == Some(Setting::Columns)
                        && !name.starts_with("beasley")
                        && !name.starts_with("christofides"),
                    "{refusal}"
                );
                refused += 1;
            }
        }
    }
    assert!(files >= 80 && 10 * refused <= files, "{refused} of {files} refused");
}

/// The property test damages these files.
const SAMPLES: [&[u8]; 14] = [
    include_bytes!("../../../instances/vianna.json"),
    include_bytes!("../../../tests/inputs/cabinet-export.csv"),
    include_bytes!("../../../tests/inputs/cabinet-units.tsv"),
    include_bytes!("../../../tests/inputs/cabinet.xlsx"),
    include_bytes!("../../../tests/inputs/cozinha.csv"),
    include_bytes!("../../../tests/inputs/inches.csv"),
    include_bytes!("../../../tests/inputs/workbooks/cabinet.xls"),
    include_bytes!("../../../tests/inputs/workbooks/cabinet.ods"),
    include_bytes!("../../../tests/inputs/exports/freecad.csv"),
    include_bytes!("../../../tests/inputs/exports/maxcut-codes.csv"),
    include_bytes!("../../../tests/inputs/literature/small.ins2D"),
    b"sep=;\nl (mm);w;value;grain\n1.200;5,5;3;no\n2' 6\";1/3;1e3;",
    b"50 40\n2\n4\n10 20 66 2\n5 6 8 3\n",
    br#"{"first_cut": "width", "strips": [{"width": 1.5, "repeat": 2, "pieces": [{"item": 0, "count": 3}]}]}"#,
];

fn mutated() -> impl Strategy<Value = Vec<u8>> {
    let words = [
        "",
        "\"",
        ",",
        ";",
        "\n",
        ".",
        "/",
        " ",
        "-",
        "0",
        "'",
        "é",
        "½",
        "e99",
        "e-37",
        "ft",
        "99999999999999999999",
        "[",
        "\0",
    ];
    let insertion = prop_oneof![
        4 => prop::sample::select(words.to_vec()).prop_map(|word| word.as_bytes().to_vec()),
        1 => prop::collection::vec(any::<u8>(), 1..3),
    ];
    let edits = prop::collection::vec((any::<prop::sample::Index>(), 0..3_usize, insertion), 1..5);
    (prop::sample::select(SAMPLES.to_vec()), edits).prop_map(|(sample, edits)| {
        let mut bytes = sample.to_vec();
        for (position, removed, inserted) in edits {
            let start = position.index(bytes.len());
            bytes.splice(start..(start + removed).min(bytes.len()), inserted);
        }
        bytes
    })
}

/// The property test reads each file under one of these settings of `columns`.
const COLUMNS: [&str; 7] =
    ["", "", "", "length,width,demand", "-,width,length,value", "length=2,width=3", "demand=Qty"];

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn any_bytes_give_an_instance_or_a_refusal_of_one_clean_line(
        bytes in prop_oneof![6 => mutated(), 1 => prop::collection::vec(any::<u8>(), 0..60)],
        columns in prop::sample::select(&COLUMNS),
    ) {
        let instance = from_bytes(&bytes, &hints(columns)).and_then(instance_of).map(drop);
        let claim = Claim::read(&Input::new("", bytes)).map(|claim| drop(claim.in_steps(Scale::ONE)));
        for refusal in [instance, claim].into_iter().filter_map(Result::err) {
            let text = refusal.to_string();
            prop_assert!(!text.is_empty() && !text.contains(char::is_control), "{:?}", text);
        }
    }
}
