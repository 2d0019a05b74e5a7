//! No guess reaches a plan: what could change one is settled by the files, or is refused with answers that settle it.

use twocut::formats::{CutList, Input, Job, Refusal, Setting, Settings};
use twocut::{Options, PlanOptions};

use crate::reading::{items, sample, settings, text};

const SHEET: &str = "sheet=2440x1220 kerf=3";
const BAR: &str = "bar=6000 kerf=3";

fn order(input: &Input, settings: &Settings) -> Result<Job, Refusal> {
    CutList::read(input, settings)?.order(settings, Options::new())
}

fn with_stock(parts: &str, stock: &str) -> Input {
    text(parts).with_sheets("stock.csv", stock)
}

#[track_caller]
fn job(input: &Input, line: &str) -> Job {
    order(input, &settings(line)).unwrap_or_else(|refusal| panic!("{refusal}"))
}

/// The material of each item, with `/` between them.
#[track_caller]
fn materials(content: &str, line: &str) -> String {
    let job = job(&text(content), line);
    Vec::from_iter(job.order().items().iter().map(|item| item.material().unwrap_or("-"))).join("/")
}

#[track_caller]
fn cost(input: &Input, line: &str) -> String {
    let job = job(input, line);
    let plan = twocut::plan(job.order(), job.options(), &PlanOptions::new()).unwrap();
    job.cost(plan.cost()).to_string()
}

/// Asserts a refusal with these words, and returns the job that each of its answers gives.
#[track_caller]
fn answered(input: &Input, line: &str, words: &str) -> Vec<Job> {
    let refusal = order(input, &settings(line)).map(|job| items(&job)).unwrap_err();
    assert!(refusal.to_string().contains(words), "{refusal}");
    assert!(!refusal.answers().is_empty(), "{refusal}");
    let follow = |answer: twocut::formats::Answer| {
        // An answer takes the place of what was given for its setting.
        let name = format!("{}=", answer.setting.name());
        let others = Vec::from_iter(line.split(' ').filter(|pair| !pair.starts_with(&name)));
        let settings = settings(&others.join(" ")).with(answer.setting, answer.value).unwrap();
        order(input, &settings).unwrap_or_else(|next| panic!("{}: {next}", answer.value))
    };
    refusal.answers().into_iter().map(follow).collect()
}

#[test]
fn every_column_about_the_material_keeps_parts_apart() {
    for (heading, one, other) in [
        ("Farbe", "Weiß", "Grau"),
        ("Species", "Iroko", "Utile"),
        ("Teinte", "A1", "B2"),
        ("Glass type", "K", "Stippolyte"),
        ("Whatever", "Float 4", "Toughened 6"),
        ("Whatever", "Anthracite", "White"),
        ("Board material", "W980", "U999"),
    ] {
        let list = format!("name,length,width,{heading}\nA,700,500,{one}\nB,700,500,{other}");
        assert_eq!(materials(&list, SHEET), format!("{one}/{other}"), "{heading}");
    }
    for (heading, one, other) in [
        ("Perfil", "2020", "2040"),
        ("Durchmesser", "10", "12"),
        ("Whatever", "Ø12", "Ø16"),
        ("Whatever", "2x4", "2x6"),
        ("Type", "DB12", "DB16"),
        ("Bar size", "T12", "T16"),
        ("Bar", "#4", "#5"),
        ("Description", "IPE 200", "HEA 160"),
    ] {
        let list = format!("length,qty,{heading}\n700,2,{one}\n900,2,{other}");
        assert_eq!(materials(&list, BAR), format!("{one}/{other}"), "{heading}");
    }
    let both = "l,w,material,colour\n70,50,MFC,White\n70,50,MFC,Black";
    assert_eq!(materials(both, SHEET), "MFC | White/MFC | Black");
    assert_eq!(materials(both, &format!("{SHEET} columns=label=colour")), "MFC/MFC");
    assert_eq!(materials(both, &format!("{SHEET} material=black")), "MFC | Black");
    let described = "description,length\nPost 40x40x3,700\nRail 40x40x3,900\nTie 20x20,300";
    assert_eq!(materials(described, BAR), "40x40x3/40x40x3/20x20");
}

#[test]
fn places_and_notes_stay_labels() {
    for (heading, cells) in [
        ("Cabinet", ["B1", "B1", "Oak dresser"]),
        ("Raum", ["Bad", "Bad", "Flur"]),
        ("Order no.", ["17", "17", "18"]),
        ("Section", ["Left", "Left", "Right"]),
        ("Notes", ["sand", "sand", "drill"]),
        ("Type", ["Door", "Door", "Shelf"]),
        ("Whatever", ["K-1", "K-2", "K-3"]),
        ("Weight", ["3", "4", "4"]),
    ] {
        let rows = cells.map(|cell| format!("A,700,500,{cell}\n")).concat();
        assert_eq!(
            materials(&format!("name,length,width,{heading}\n{rows}"), SHEET),
            "-/-/-",
            "{heading}"
        );
    }
    assert_eq!(materials("name,l,w\nBase unit\nA,70,50\nDrawers\nB,70,50", SHEET), "-/-");
}

#[test]
fn a_column_or_headings_that_sort_the_rows_into_kinds_are_a_doubt() {
    let lists = [
        ("name,l,w,Laatu\nA,70,50,Koivu\nB,70,50,Koivu\nC,70,50,Tammi", "\"Laatu\" sorts the rows"),
        (
            "name,l,w,material,finish\nA,70,50,MFC,Satin\nC,70,50,MFC,Gloss",
            "\"finish\" sorts the rows",
        ),
        ("name,l,w\nValchromat\nA,70,50\nRichlite\nB,70,50", "line 2 is a heading"),
    ];
    answered(
        &text("part,length,code\nFrame,700,K101\nBead,900,K202\nFrame,800,K101"),
        BAR,
        "\"code\" sorts",
    );
    answered(&text("l,w,qty,Spec\n700,500,2,6mm\n700,400,2,10mm"), SHEET, "thicknesses");
    for (content, words) in lists {
        let jobs = answered(&text(content), SHEET, words);
        let are_apart = |job: &Job| {
            job.order().items()[0].material() != job.order().items().last().unwrap().material()
        };
        assert_eq!(Vec::from_iter(jobs.iter().map(are_apart)), [true, false], "{content}");
    }
}

#[test]
fn a_material_that_is_written_once_holds_for_its_group() {
    let once = "material,thickness,l,w\nOak,18,70,50\n,,60,50\nOak,6,70,50\n,,60,50";
    assert_eq!(materials(once, SHEET), "Oak, 18/Oak, 18/Oak, 6/Oak, 6");
    assert_eq!(materials("material,l,w\nOak,70,50\nOak,60,50\nditto,60,50", SHEET), "Oak/Oak/Oak");
    let on_every_row = "material,l,w\nOak,70,50\nOak,60,50\n,60,50";
    assert_eq!(materials(on_every_row, SHEET), "Oak/Oak/no material");
}

#[test]
fn a_column_with_a_twin_in_the_stock_is_part_of_the_material() {
    let parts = "length,qty,Sarja\n1400,4,KX\n800,2,LY";
    for heading in ["Sarja", "Serie", "Name"] {
        let stock = format!("{heading},length,cost\nKX,6000,19\nLY,3000,8");
        assert_eq!(cost(&with_stock(parts, &stock), "kerf=3"), "27", "{heading}");
    }
    // A colour that only the stock has does not keep it from the parts.
    let stock = "material,colour,length,width,cost\nMFC,White,2800,2070,60";
    assert_eq!(cost(&with_stock("l,w,material,grade\n700,500,MFC,A", stock), "kerf=3"), "60");
    let sections = "section,length,cost\n95x45,3000,11\n70x70,3000,5";
    assert_eq!(cost(&with_stock("length,width,thickness\n900,95,45", sections), "kerf=3"), "11");
}

#[test]
fn stock_never_serves_one_material_in_place_of_another() {
    let parts = "l,w,material\n700,500,Oak\n700,500,HDF";
    let blank_row = "length,width,cost,material\n2440,1220,140,Oak\n2440,1220,12,";
    assert_eq!(cost(&with_stock(parts, blank_row), "kerf=3"), "152");
    let sizes = "name,length,width,cost\nLarge,2800,2070,50\nStandard,2440,1220,40";
    assert_eq!(cost(&with_stock(parts, sizes), "kerf=3"), "80");
    let codes = "name,length,width,cost\nEgger H1334,2800,2070,140\nKrono 101,2440,1220,12";
    let refusal = order(&with_stock(parts, codes), &settings("kerf=3")).unwrap_err();
    assert_eq!(refusal.choices(), ["material=1", "material=-"], "{refusal}");
    assert_eq!(cost(&with_stock(parts, codes), "kerf=3 stock_columns=material=-"), "24");
    let other_board =
        with_stock("l,w,material\n700,500,Oak", "name,length,width\nMDF 18,2440,1220");
    assert!(
        order(&other_board, &settings("kerf=3"))
            .unwrap_err()
            .cause()
            .contains("may not be \"Oak\"")
    );
    let two_oaks = "length,width,cost,material,thickness\n2440,1220,90,Oak,18\n2440,1220,30,Oak,6";
    let jobs = answered(
        &with_stock("l,w,material\n700,500,Oak", two_oaks),
        "kerf=3",
        "more than one thickness",
    );
    assert_eq!(jobs.len(), 2);
}

#[test]
fn counts_that_may_be_the_quantity_are_a_doubt() {
    let quantities = |content: &str, words: &str| {
        Vec::from_iter(
            answered(&text(content), SHEET, words)
                .iter()
                .map(|job| job.order().items()[0].demand().unwrap()),
        )
    };
    assert_eq!(
        quantities("name,l,w,Kpl\nA,70,50,4\nB,60,50,12", "\"Kpl\" looks like quantities"),
        [4, 1]
    );
    assert_eq!(
        quantities("name,l,w,qty,Total\nA,70,50,2,12\nB,60,50,1,6", "whole quantity"),
        [12, 2]
    );
    assert_eq!(
        quantities("name,l,w,qty per unit,Cabinets\nA,70,50,2,6\nB,60,50,1,6", "multiply"),
        [12, 2]
    );
    assert_eq!(quantities("length,width,x\n70,50,8", "looks like quantities"), [8, 1]);
    assert_eq!(quantities("name,l,w,Units\nA,70,50,8", "looks like quantities"), [8, 1]);
    assert_eq!(quantities("name,l,w,qty,Sets\nA,70,50,2,2\nB,60,50,4,2", "multiply"), [4, 2]);
    assert_eq!(items(&job(&text("l,w,qty,cost,total\n70,50,2,10,20"), SHEET)), "2 - 70 50");
    let total = "name,l,w,Menge,Menge gesamt\nA,70,50,2,12";
    assert_eq!(items(&job(&text(total), SHEET)), "12 A 70 50");
    assert_eq!(items(&job(&text("name,size\nA,700 x 500 (4 off)"), SHEET)), "4 A 700 500");
}

#[test]
fn hidden_rows_need_a_choice() {
    for ending in ["xlsx", "xls", "ods"] {
        let jobs = answered(&sample(&format!("workbooks/hidden-row.{ending}")), SHEET, "is hidden");
        let pieces =
            |job: &Job| job.order().items().iter().map(|item| item.demand().unwrap()).sum::<u64>();
        assert_eq!(pieces(&jobs[0]), 11);
        assert!(pieces(&jobs[1]) < 11 && jobs[1].not_cut()[0].cause == "it is hidden");
    }
}

#[test]
fn a_list_with_doubts_can_be_shown_and_makes_no_job() {
    let input = text("name,l,w,Kpl\nA,70,50,4").keeping_doubts();
    let list = CutList::read(&input, &settings(SHEET)).unwrap();
    assert_eq!((list.doubts()[0].column(), list.columns().len()), (Some(4), 4));
    assert_eq!(list.order(&settings(SHEET), Options::new()).unwrap_err(), list.doubts()[0]);
}

#[test]
fn a_table_of_stock_in_the_list_is_the_stock() {
    let parts = "Parts\nname,length,width,qty\nSide,720,560,2\n";
    for stock in [
        "Lager\nname,length,width,cost\nMDF,2440,1220,40\n",
        "Sheets\nlength,width,cost\n2440,1220,40\n",
    ] {
        for content in [format!("{parts}\n{stock}"), format!("{stock}\n{parts}")] {
            assert_eq!(items(&job(&text(&*content), "kerf=3")), "2 Side 720 560", "{content}");
            assert_eq!(cost(&text(content), "kerf=3"), "40");
        }
    }
    let boards = format!("{parts}\nBoards\nname,length,width,qty\nShelf,500,300,1");
    assert_eq!(items(&job(&text(boards), SHEET)), "2 Side 720 560; 1 Shelf 500 300");
}

#[test]
fn rows_that_are_in_no_pattern_are_named() {
    let list = "name,l,w,qty,category\nSide,720,560,2,Panel\nHinge,110,62,4,Hardware\nDoor,,,2,Panel\nPlinth\nTop,900,560,0,Panel";
    let rows = job(&text(list), SHEET).not_cut();
    let names =
        Vec::from_iter(rows.iter().map(|row| (row.line.unwrap(), row.name.as_deref().unwrap())));
    assert_eq!(names, [(3, "Hinge"), (4, "Door"), (5, "Plinth"), (6, "Top")]);
    let below =
        job(&text("name,l,w\nSide,720,560\nHardware\nHinge,60,30\nDoors\nDoor,716,396"), SHEET);
    assert_eq!(items(&below), "1 Side 720 560; 1 Door 716 396");
    assert_eq!(below.not_cut()[0].cause, "it is under \"Hardware\"");
    let refusal = order(&text("name,l,w\nDoor,TBD,TBD"), &settings(SHEET)).unwrap_err();
    assert!(refusal.cause().starts_with("the list has no items; line 2"), "{refusal}");
}

#[test]
fn a_bare_size_is_refused_where_its_unit_is_in_doubt() {
    let in_cm = "l (cm),w\n72,56";
    for (list, line, words) in [
        (in_cm, "sheet=2440x1220mm kerf=0.3", "the kerf has no unit"),
        (in_cm, "sheet=244x122 kerf=3", "3 cm is no kerf"),
        (in_cm, "sheet=244x122 kerf=0.3 margin=10", "10 cm is no margin"),
        ("l (in),w\n30,20", "sheet=2440x1220 kerf=0", "the sheet is 2440 x 1220 without a unit"),
        ("l (mm),w\n720,560", "sheet=96x48 kerf=0", "the sheet is 96 x 48 without a unit"),
        ("l (mm),w\n720,560", "sheet=2440x1220 kerf=1/8", "1/8 mm is no kerf"),
        ("length (m)\n1.4", "bar=6000 kerf=3mm", "the bar is 6000 without a unit"),
    ] {
        answered(&text(list), line, words);
        job(&text(list), &format!("{line} unit=mm"));
    }
    assert_eq!(job(&text(in_cm), "sheet=244x122 kerf=0.3 margin=1").unit(), Some("cm"));
    let mixed = job(&text("l,w,uom\n72,56,cm\n720,560,mm"), "sheet=2440x1220mm kerf=0");
    assert_eq!(items(&mixed), "1 - 720 560; 1 - 720 560");
    assert!(order(&text("l,w\n28.5,22"), &settings("sheet=2440x1220mm kerf=0")).is_err());
    assert!(order(&text("l,w\n0.7,0.5"), &settings(SHEET)).is_err());
}

#[test]
fn only_a_cut_list_needs_a_kerf() {
    let list = text("l,w\n720,560");
    assert_eq!(answered(&list, "sheet=2440x1220", "blade").len(), 1);
    job(&list, "roll=1400");
    let one_sheet =
        |line| CutList::read(&list, &settings(line))?.job(&settings(line), Options::new());
    assert!(one_sheet("sheet=2440x1220").is_ok());
    assert_eq!(one_sheet("sheet=2440x1220mm").unwrap_err().setting(), Some(Setting::Kerf));
    job(
        &text(r#"{"items": [{"name": "A", "length": "72 cm", "width": "56 cm", "demand": 1}]}"#),
        "sheet=244x122",
    );
}

#[test]
fn a_part_without_grain_may_turn_and_grain_runs_along_a_height() {
    for (list, expected) in [
        ("l,w,grain\n70,50,no\n70,50,none\n70,50,", "1 - 70 50 turns; 1 - 70 50 turns; 1 - 70 50"),
        ("l,w,grain,rotate\n70,50,no,no", "1 - 70 50 fixed"),
        (
            "Breite;Höhe;Maserung\n40;70;ja\n40;70;quer\n40;70;nein",
            "1 - 70 40 fixed; 1 - 40 70 fixed; 1 - 40 70 turns",
        ),
        ("width,height,no rotation\n40,70,yes", "1 - 40 70 fixed"),
    ] {
        assert_eq!(items(&job(&text(list), SHEET)), expected, "{list}");
    }
    answered(&text("l,w,grain\n70,50,poikittain"), SHEET, "is no word for the grain");
}

#[test]
fn finished_sizes_with_bands_need_a_choice() {
    let list = "Fertigmaß Länge;Fertigmaß Breite;Kante L1\n720;400;ABS 2mm";
    let jobs = answered(&text(list), SHEET, "finished");
    assert_eq!(Vec::from_iter(jobs.iter().map(items)), ["1 - 720 398", "1 - 720 400"]);
}

#[test]
fn a_price_for_a_length_or_an_area_is_multiplied_out() {
    let lengths = "length (mm)\n2300";
    let panels = "length,width\n1100,500";
    for (parts, stock, expected) in [
        (lengths, "Länge;Preis/lfm\n2400;4,5", "10.8"),
        (lengths, "length,price\n2400,4.50 €/m", "10.8"),
        (lengths, "length,cost per foot\n96 in,2", "16"),
        (lengths, "length,price per bar\n2400,7", "7"),
        (lengths, "length,price per m,price\n2400,4.5,11", "11"),
        (panels, "Länge;Breite;Preis pro qm\n2000;1000;12", "24"),
        ("l,w\n30,20", "length,width,price ($/sq ft)\n96,48,2", "64"),
        (panels, "width,cost\n1400,3", "3.3"),
        (panels, "width,price per m2\n1000,3", "3.3"),
    ] {
        assert_eq!(cost(&with_stock(parts, stock), "kerf=0"), expected, "{stock}");
    }
    for (stock, words) in [
        ("width,cost\n140,3", "have no unit"),
        ("length,width,price per kg\n2000,1000,3", "weight"),
        ("length,width,cost\n2000,1000,3\n2440,1220,", "it has no cost"),
    ] {
        let refusal = order(&with_stock("l,w\n110,50", stock), &settings("kerf=0")).unwrap_err();
        assert!(refusal.cause().contains(words), "{refusal}");
    }
    let json = r#"{"sheets": [{"length": 9, "width": 9, "cost": 3}, {"length": 5, "width": 5}], "items": []}"#;
    assert!(order(&text(json), &settings("")).unwrap_err().cause().contains("it has no cost"));
}

#[test]
fn a_list_of_lengths_is_read_whatever_other_numbers_it_has() {
    let list = "Length,Qty,Winkel links,A2,Masse kg\n1200,4,45,90,3.2\n900,2,90,45,2.4";
    assert_eq!(items(&job(&text(list), BAR)), "4 - 1200 1 fixed; 2 - 900 1 fixed");
    CutList::read(&text(list), &Settings::new()).unwrap();
    let on_sheets = order(&text(list), &settings(SHEET)).unwrap_err();
    assert_eq!(on_sheets.setting(), Some(Setting::Bar), "{on_sheets}");
    let widths =
        order(&text("Length,Qty,Leveys\n1200,4,300\n900,2,450"), &settings(SHEET)).unwrap_err();
    assert_eq!(widths.choices(), ["width=3", "label=3"]);
}

#[test]
fn opencutlists_default_export_reads_in_every_language() {
    let exports = include_str!("../inputs/exports/opencutlist-headings.txt");
    for export in Vec::from_iter(exports.lines()).chunks(2) {
        let kinds = Vec::from_iter(export[1].split(';'));
        let row = |name: &str, kind: &str, material: &str, bands: &str| {
            format!(
                "A;{name};2;716 mm;398 mm;18 mm;720 mm;400 mm;18 mm;;{kind};{material};;;;;;;{bands};;;Layer0\n"
            )
        };
        let band = "ABS (2 mm x 23 mm)";
        let mut content = format!("{}\n", export[0])
            + &row("Door", kinds[0], "MDF", &format!("{band};;{band};{band}"));
        content.extend(kinds[1..].iter().map(|kind| row("Other", kind, "Pine", ";;;")));
        let job = job(&text(content), SHEET);
        assert_eq!(
            (items(&job).as_str(), job.not_cut().len()),
            ("2 Door 716 398", 5),
            "{}",
            export[0]
        );
        let plan = twocut::plan(job.order(), job.options(), &PlanOptions::new()).unwrap();
        let report = job.planned(&plan, std::time::Duration::ZERO);
        assert_eq!(report.edge_banding()[0].1.to_string(), "3040", "{}", export[0]);
        assert_eq!(job.order().items()[0].material(), Some("MDF"), "{}", export[0]);
    }
}

#[test]
fn a_list_that_a_binding_has_read_is_still_asked_for_its_unit() {
    for (sides, is_refused) in [("34 1/2,23 1/4", true), ("1.2,0.6", true), ("720.5,560", false)] {
        let table = text(format!("Part,Length,Width,Qty\nSide,{sides},2\n"));
        let instance = CutList::read(&table, &Settings::new()).unwrap().to_json_for_a_binding();
        let refusal = order(&text(instance), &settings("sheet=2440x1220mm kerf=3mm")).err();
        let asks_for_unit = refusal.map(|refusal| refusal.to_string().contains("unit"));
        assert_eq!(asks_for_unit, is_refused.then_some(true), "{sides}");
    }
}

#[test]
fn stock_that_lacks_one_size_is_not_passed_over() {
    let stock = "Name,Length,Width,Cost\nCheap,n/a,1220,10\nDear,2440,1220,90\n";
    let input = with_stock("Length,Width,Qty\n700,500,1\n", stock);
    let refusal = order(&input, &settings("kerf=3")).map(|job| items(&job)).unwrap_err();
    assert!(refusal.to_string().contains("line 2: it has only one size"), "{refusal}");
}

#[test]
fn stock_without_any_size_is_refused_unless_it_is_no_board() {
    let with_row = |row: &str| {
        let stock = format!("Name,Length,Width,Qty,Cost\n{row}\nDear,2440,1220,,90\n");
        with_stock("Length,Width,Qty\n700,500,1\n", &stock)
    };
    for row in ["Cheap,,,,10", "Cheap,,,3,", "Cheap,TBD,TBD,,", "Cheap,-,-,2,$10"] {
        let refusal = order(&with_row(row), &settings("kerf=3")).map(drop).unwrap_err();
        assert!(refusal.to_string().contains("line 2: it is stock without a size"), "{refusal}");
    }
    for row in ["Delivery,,,1,25", "Edge banding,,,,0.5", "Cheap,,,0,10", "Total,,,,90", "Boards"] {
        assert_eq!(cost(&with_row(row), "kerf=3"), "90", "{row}");
    }
}

#[test]
fn small_bare_parts_beside_stock_in_millimetres_need_their_unit() {
    let in_centimetres = text("l,w,qty\n72,56,4\n210,60,2");
    for stock in ["sheet=2440x1220mm kerf=3mm", "roll=1400mm"] {
        let jobs = answered(&in_centimetres, stock, "the parts have no unit");
        assert_eq!(Vec::from_iter(jobs.iter().map(Job::unit)), ["mm", "cm", "in"].map(Some));
    }
    answered(&text("length,qty\n120,4\n90,2"), "bar=6000mm kerf=3mm", "the parts have no unit");
    // As centimetres these would fill hundreds of sheets, or fit none.
    for content in ["l,w,qty\n90,90,600", "l,w,qty\n280,90,2", "l,w,qty\n150,150,2"] {
        assert_eq!(job(&text(content), "sheet=2440x1220mm kerf=3").unit(), Some("mm"), "{content}");
    }
}

#[test]
fn an_unknown_word_on_turning_is_a_doubt() {
    let list = text("l,w,rotate\n700,500,kyllä\n600,500,yes");
    let jobs = answered(&list, SHEET, "is no word for turning");
    let expected = ["1 - 700 500 fixed; 1 - 600 500 turns", "1 - 700 500; 1 - 600 500"];
    assert_eq!(Vec::from_iter(jobs.iter().map(items)), expected);
    // Half a turn changes nothing, and a grain decides by itself.
    for content in ["l,w,rotate\n700,500,180°", "l,w,rotate,grain\n700,500,kyllä,yes"] {
        assert_eq!(items(&job(&text(content), SHEET)), "1 - 700 500 fixed", "{content}");
    }
}

#[test]
fn a_table_may_give_least_counts() {
    for content in [
        "length,width,quantity,least\n700,500,4,2\n600,500,3,",
        "NAME,WIDTH,HEIGHT,COPIES,COPIES_MIN\nA,700,500,4,2\nB,600,500,3,-1",
    ] {
        let job = job(&text(content), SHEET);
        let counts = Vec::from_iter(job.order().items().iter().map(|item| item.least()));
        assert_eq!(counts, [2, 0], "{content}");
    }
}

#[test]
fn a_remnant_that_says_more_about_its_material_leaves_the_roll_in_use() {
    let stock = "material,thickness,length,width,qty,cost\nPVC,,,1400,,3\nPVC,1,2000,1400,1,0";
    let job = job(&with_stock("l,w,material,thickness\n900,700,PVC,1", stock), "kerf=0");
    let material = job.order().items()[0].material();
    assert!(job.order().sheets().iter().all(|stock| stock.serves(material)));
}
