//! Other spellings of what real lists have: each is read as meant, or is refused.

use twocut::Options;
use twocut::formats::{CutList, Job, Refusal};

use crate::reading::{items, job, notes, settings, text};

fn order(content: &str, line: &str) -> Result<Job, Refusal> {
    CutList::read(&text(content), &settings(line))?.order(&settings(line), Options::new())
}

/// Each list must give these items, and have these words in its notes.
#[track_caller]
fn assert_reads(line: &str, lists: &[(&str, &str, &str)]) {
    let wrong = lists.iter().filter_map(|&(content, expected, note)| {
        let (found, said) = order(content, line).map_or_else(
            |refusal| (refusal.to_string(), String::new()),
            |job| (items(&job), notes(&job)),
        );
        let is_right = found == expected && said.contains(note) && !said.contains("warning");
        (!is_right).then(|| format!("{content}\n=> {found}\n{said}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

const SHEET: &str = "sheet=2440x1220 kerf=0";

#[test]
fn grain_across_a_part_turns_it() {
    for (word, lies) in [
        ("V", "300 700"),
        ("crosswise", "300 700"),
        ("Width", "300 700"),
        ("W", "300 700"),
        ("along the width", "300 700"),
        ("quer", "300 700"),
        ("Cross grain", "300 700"),
        ("largeur", "300 700"),
        ("поперек", "300 700"),
        ("H", "700 300"),
        ("L", "700 300"),
        ("along", "700 300"),
        ("yes", "700 300"),
    ] {
        let note = if lies == "300 700" { "is turned" } else { "" };
        assert_reads(
            SHEET,
            &[(&format!("length,width,grain\n700,300,{word}"), &format!("1 - {lies} fixed"), note)],
        );
    }
    assert_reads(
        SHEET,
        &[
            (
                "width,height,grain\n700,300,width\n700,300,height",
                "1 - 700 300 fixed; 1 - 300 700 fixed",
                "turned",
            ),
            (
                "width,height,grain\n700,300,H\n700,300,V",
                "1 - 700 300 fixed; 1 - 300 700 fixed",
                "turned",
            ),
            ("A,B,grain\n700,300,A\n700,300,B", "1 - 700 300 fixed; 1 - 300 700 fixed", "turned"),
            ("l,w,grain\n700,300,no grain\n700,300,n/a", "1 - 700 300 turns; 1 - 700 300", ""),
        ],
    );
}

#[test]
fn boards_that_differ_never_share_a_sheet_unnoticed() {
    let materials = |content: &str| {
        let job = order(content, SHEET).unwrap();
        (
            Vec::from_iter(job.order().items().iter().map(|item| item.material().unwrap_or("-")))
                .join("|"),
            notes(&job),
        )
    };
    let lists = [
        ("part,l,w\n3/4\" plywood\nA,70,50\n1/4\" backs\nB,70,50", "3/4\" plywood|1/4\" backs"),
        ("MDF\npart,l,w\nA,70,50\nOak\npart,l,w\nB,70,50", "MDF|Oak"),
        ("part,l,w\nMaterial:,Egger W980\nA,70,50\nMaterial: U702\nB,70,50", "Egger W980|U702"),
        ("part,l,w\nMDF\nA,70,50\nValchromat\nB,70,50", "MDF|Valchromat"),
        ("part,l,w\nMDF\nLeft unit\nA,70,50\nRight unit\nB,70,50", "MDF|MDF"),
        ("part,l,w,material\n18 mm\nA,70,50,Oak\n6 mm\nB,70,50,Oak", "Oak, 18 mm|Oak, 6 mm"),
        (
            "## Birch\n|part|l|w|\n|-|-|-|\n|A|70|50|\n\n## MDF\n|part|l|w|\n|-|-|-|\n|B|70|50|",
            "Birch|MDF",
        ),
        (
            "l,w,material,thickness\n70,50,Oak,18\n70,50,Oak,6\n70,50,\"Oak, 18\",",
            "Oak, 18|Oak, 6|Oak, 18 (2)",
        ),
    ];
    for (content, expected) in lists {
        assert_eq!(materials(content).0, expected, "{content}");
    }
    assert_eq!(materials("l,w,material\n70,50,18mm MDF\n70,50,MDF 18").0, "18mm MDF|18mm MDF");
    assert_eq!(materials("l,w,material\n70,50,MDF 1.8\n70,50,MDF 18").0, "MDF 1.8|MDF 18");
    for date in ["4-Mar", "03/04/2025", "2025-03-04", "18. Mai"] {
        let refusal = order(&format!("l,w,thickness\n70,50,{date}"), SHEET).unwrap_err();
        assert!(refusal.cause().contains("holds a date"), "{date}");
    }
}

#[test]
fn the_sides_are_found_among_other_sizes() {
    assert_reads(
        SHEET,
        &[
            ("W,H,D\n18,700,300\n500,18,300", "1 - 700 300; 1 - 500 300", "smallest"),
            ("X,Y,Z\n700,18,300\n18,500,300", "1 - 700 300; 1 - 500 300", "smallest"),
            ("Breite;Höhe;Tiefe\n19;700;300", "1 - 700 300", "smallest"),
            ("name,size\nA,18 x 700 x 300", "1 A 700 300", "smallest"),
            ("length,width,height\n700,300,18\n500,10,18", "1 - 700 300; 1 - 500 10", ""),
            ("Side 1,Side 2\n700,300", "1 - 700 300", "length"),
            ("Maß B,Maß A\n300,700", "1 - 700 300", "length"),
            ("length,width,length foo,width foo\n700,300,710,310", "1 - 710 310", "is larger than"),
            ("length,width,qty,total length\n700,300,2,1400", "2 - 700 300", ""),
            ("name,length,width\nA,700,18", "1 A 700 18", ""),
        ],
    );
}

#[test]
fn what_is_left_out_and_looks_like_a_part_is_named() {
    assert_reads(
        SHEET,
        &[
            ("name,l,w\nA,70,50\n#B,70,50", "1 A 70 50", "is not cut: it is a comment"),
            ("name,l,w\nA,70,50\n// B,70,50", "1 A 70 50", "is not cut: it is a comment"),
            ("l,w,qty\n70,50,1\n#70,50,2", "1 - 70 50", "is not cut: it is a comment"),
            ("no,name,l,w\n1,A,70,50\n#2,B,70,50", "1 A 70 50", "is not cut: it is a comment"),
            ("name,l,w\n#1,70,50\n#A,70,50", "1 #1 70 50; 1 #A 70 50", ""),
            ("name,l,w,qty\nA,70,50,1\nHook,–,–,4\nB,70,50,-", "1 A 70 50", "has no quantity"),
            ("name,l,w,thickness\nA,70,50,N/A\nB,70,50,", "1 A 70 50; 1 B 70 50", ""),
            ("name,l,w\nA,70,50\n\nw,l,part\n30,90,B", "1 A 70 50; 1 B 90 30", "was read too"),
            (
                "name,l,w\nA,70,50\n\nStock\nlength,width,cost\n2440,1220,40",
                "1 A 70 50",
                "a table of stock too",
            ),
            (
                "name,l,w\nA,70,50\n\nItem,Pack\nGlue,1\n\nname,l,w\nB,90,30",
                "1 A 70 50; 1 B 90 30",
                "lines 4 to 5",
            ),
        ],
    );
}

#[test]
fn headers_of_several_rows_and_units_above_them_are_read() {
    let lists = [
        "Part,Size (cm),,Qty\n,Length,Width,\nA,70,50,2",
        "All sizes in cm\n\nPart,Length,Width,Qty\nA,70,50,2",
        "Part,Length,Width,Qty\n-,cm,cm,-\n1,2,3,4\nA,70,50,2",
        "Part,Sizes,,,,Qty\n,Finished,,Raw,,\n,L (cm),W (cm),L (cm),W (cm),\nA,69,49,70,50,2",
        "Part,Length (cm),,Width (cm),,Qty\n,net,gross,net,gross,\nA,69,70,49,50,2",
        "Назва;Довжина, см;Ширина, см;К-сть, шт.;Крайка\n;;;;Д;Ш\nA;70;50;2;1;1",
        "| **Part** | Length (cm) | Width | Qty |\n|:--|--:|--:|:-:|\n| **A** | 70 | 50 | 2 |",
    ];
    for content in lists {
        let job = order(content, "sheet=2440x1220mm kerf=0")
            .unwrap_or_else(|refusal| panic!("{content}: {refusal}"));
        assert_eq!((items(&job).as_str(), job.unit()), ("2 A 70 50", Some("cm")), "{content}");
    }
}

#[test]
fn three_decimals_are_decimals_where_no_part_is_thousands_long() {
    assert_reads(
        "sheet=96x48 kerf=0",
        &[
            ("l,w\n23.625,11.125", "1 - 23.625 11.125", ""),
            ("l,w\n23.625 in,11.125", "1 - 23.625 11.125", ""),
        ],
    );
    assert_reads("sheet=2.8x2.07m kerf=0", &[("l (m);w\n1,200;1,125", "1 - 1.2 1.125", "")]);
    assert!(order("l,w\n1.200,500", SHEET).unwrap_err().cause().contains("could be"));
}

#[test]
fn a_computed_size_is_the_one_meant_or_is_rounded_down() {
    for (parts, width) in [
        (3, "406.6666667"),
        (3, "406.666666666667"),
        (7, "174.285714285714"),
        (37, "32.972972972973"),
    ] {
        let job = order(&format!("l,w,qty\n2440,{width},{parts}"), SHEET).unwrap();
        assert_eq!(
            twocut::plan_order(job.instance(), job.options()).unwrap().sheets(),
            1,
            "{width}"
        );
    }
    let json = r#"{"items": [{"length": 406.6666666666667, "width": 0.30000000000000004, "demand": "3"}]}"#;
    assert_eq!(items(&order(json, SHEET).unwrap()), "3 - 406.666666666666 0.3");
}

#[test]
fn a_note_of_several_lines_is_one_cell() {
    assert_reads(
        SHEET,
        &[
            ("l,w,notes\n70,50,\"pins at\n96, 128, 160, 192\"\n90,30,", "1 - 70 50; 1 - 90 30", ""),
            ("notes,l,w\n\"pins at\n96,128,160\",70,50", "1 - 70 50", ""),
        ],
    );
}

#[test]
fn the_columns_that_a_refusal_offers_give_the_right_parts() {
    let lists = [
        "Rivi,Osa,Pituus,Leveys,Kpl\n7,A,700,300,2\n9,B,500,400,4",
        "Rivi,Kpl,Osa,Pituus,Leveys\n1,2,A,700,300\n2,4,B,500,400",
        "Osa,Paksuus,Pituus,Leveys,Kpl\nA,18,700,300,2\nB,18,500,400,4",
        "2,700,300,A\n4,500,400,B",
    ];
    for content in lists {
        let refusal = order(content, SHEET).unwrap_err();
        assert!(!refusal.choices().is_empty(), "{refusal}");
        for choice in refusal.choices() {
            assert_reads(
                &format!("{SHEET} columns={choice}"),
                &[(content, "2 A 700 300; 4 B 500 400", "")],
            );
        }
    }
    assert!(order("l,w,qty\n720,5,560,4", SHEET).unwrap_err().choices().is_empty());
}

#[test]
fn a_gap_in_the_values_stops_one_sheet_and_not_an_order() {
    let content = "length,width,price\n70,50,3\n40,50,n/a";
    assert!(
        job(&text(content), SHEET)
            .unwrap_err()
            .to_string()
            .contains("line 3, value (column \"price\"): it is empty")
    );
    assert_reads(SHEET, &[(content, "1 - 70 50; 1 - 40 50", "are not used")]);
}

#[test]
fn a_further_size_is_a_doubt() {
    for list in ["width,height,depth\n600,720,560", "length,width,foo,bar\n700,300,710,310"] {
        assert!(order(list, SHEET).unwrap_err().cause().contains("sizes of a side"), "{list}");
    }
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (content, name) in [
        ("%PDF-1.4", "PDF"),
        ("{\\rtf1", "rich text"),
        ("\u{feff} <TABLE><tr>", "HTML"),
        ("<?xml version=\"1.0\"?><parts/>", "XML"),
    ] {
        let cause = order(content, SHEET).unwrap_err().cause().to_owned();
        assert!(cause.contains(name) && cause.contains("save it as xlsx or CSV"), "{cause}");
    }
}

#[test]
fn a_sheet_is_stock_only_beside_rows_that_are_called_parts() {
    let list = |kinds: [&str; 2]| {
        format!("length,width,type\n700,300,{}\n600,200,{}\n2440,1220,stock", kinds[0], kinds[1])
    };
    assert_reads(
        SHEET,
        &[
            (&list(["part", "sheet"]), "1 - 700 300", "it is stock"),
            (&list(["door", "board"]), "1 - 700 300; 1 - 600 200", "it is stock"),
        ],
    );
}
