use twocut::formats::{CutList, Setting, Settings};

use crate::reading::{items, job, list, notes, optimum, sample, text};

#[test]
fn other_programs_exports_read_as_meant() {
    let two = "4 Side 720 560; 6 Shelf 563.5 500";
    let fixed_and_free = "4 Side 720 560 fixed; 4 Shelf 564 500";
    let exports = [
        ("opencutlist-en.csv", "4 Side 1230 610", ""),
        ("opencutlist-fr.csv", two, ""),
        ("opencutlist-it.csv", two, ""),
        ("opencutlist-pl.csv", two, ""),
        ("opencutlist-raw-only.csv", "2 Plinth 2036 80; 4 Side 720 560", ""),
        ("maxcut-excluded.csv", "4 Side 720 560 fixed", ""),
        ("maxcut-codes.csv", fixed_and_free, ""),
        ("maxcut-words.csv", fixed_and_free, ""),
        (
            "grain-letters.csv",
            "4 Side 720 560 fixed; 2 Door 716 396 fixed; 2 Shelf 564 500",
            "turned",
        ),
        ("initials.csv", "4 Lateral 72.5 56; 3 Prateleira 56.4 50", ""),
        ("freecad.csv", "4 - 560 720; 2 - 500 564", "first"),
        ("fusion-evo.txt", "2 Left,Right 720 560 fixed; 1 Shelf 564 500 fixed", "\"L,L\""),
        ("fusion.csv", "2 Case/Left,Case/Right 28.5 22; 3 Case/S1,Case/S2,Case/S3 30 11.25", ""),
        ("cutlistplus.csv", "2 Gable 34.5 23.25 fixed; 3 Shelf 22.5 11 turns", ""),
        ("approximate.csv", "1 Gable 28.3125 22; 1 Top 48 24", "~"),
        ("misspelt-quantity.csv", "8 Side 720 560; 12 Shelf 564 500; 4 Back 1100 700", "\"pices\""),
        ("total-last.csv", "4 Side 720 560; 2 Shelf 564 500", ""),
        ("float-noise.csv", "2 - 564 500; 4 - 720 560", ""),
        ("multi-line-cell.csv", "2 Side 720 560", ""),
    ];
    let wrong = exports.into_iter().filter_map(|(name, expected, note)| {
        let job = list(&sample(&format!("exports/{name}")));
        (items(&job) != expected || !notes(&job).contains(note))
            .then(|| format!("{name}: {}\n{}", items(&job), notes(&job)))
    });
    assert_eq!(wrong.collect::<String>(), "");
}

#[test]
fn two_materials_and_a_broken_reference_are_refused() {
    let refusal = job(&sample("exports/opencutlist-pt.csv"), "sheet=2440x1220").unwrap_err();
    assert_eq!(
        (refusal.setting(), refusal.choices().join(" ")),
        (Some(Setting::Material), "MDF Oak".to_owned())
    );
    let refusal = job(&sample("exports/broken-reference.csv"), "sheet=2440x1220").unwrap_err();
    assert_eq!(refusal.line(), Some(2));
    assert!(refusal.place().contains("length") && refusal.cause().contains("#REF!"), "{refusal}");
}

#[test]
fn four_more_languages_read_in_their_own_code_pages() {
    let lists = [
        ("Descrizione;Lunghezza;Larghezza;Quantità", "Anta più", encoding_rs::WINDOWS_1252),
        ("Omschrijving;Lengte;Breedte;Aantal", "Deur één", encoding_rs::WINDOWS_1252),
        ("Nazwa;Długość;Szerokość;Ilość", "Półka", encoding_rs::WINDOWS_1250),
        ("Наименование;Длина;Ширина;Кол-во", "Полка", encoding_rs::WINDOWS_1251),
    ];
    for (header, name, encoding) in lists {
        let content = format!("{header}\r\n{name};716;396,5;4\r\n");
        for bytes in [content.as_bytes(), &encoding.encode(&content).0] {
            assert_eq!(items(&list(&text(bytes))), format!("4 {name} 716 396.5"));
        }
    }
}

#[test]
fn a_role_can_be_given_to_no_column() {
    let input = text("length,width,qty,price\n10,10,2,7\n");
    assert_eq!(optimum(&job(&input, "sheet=20x10").unwrap()), "14");
    assert_eq!(optimum(&job(&input, "sheet=20x10 columns=value=-").unwrap()), "200");
}

#[test]
fn packing_solvers_side_files_are_honoured() {
    let set =
        |name: &str, line: &str| job(&sample(&format!("packingsolver/{name}_items.csv")), line);
    assert_eq!(optimum(&set("kerf", "").unwrap()), "50");
    assert_eq!(optimum(&set("kerf", "kerf=0").unwrap()), "100");
    assert_eq!(optimum(&set("unlimited", "").unwrap()), "100");
    assert_eq!(notes(&set("unlimited", "rotate=true").unwrap()).matches("warning").count(), 0);
    assert_eq!(optimum(&set("defect", "").unwrap()), "50");
    assert_eq!(optimum(&set("defect", "ignore_defects=true").unwrap()), "100");
}

#[test]
fn a_plain_pair_brings_its_trims_and_rules() {
    let files = [
        ("items.csv", "ID,WIDTH,HEIGHT,COPIES,STACK_ID\n0,4,4,9,0\n1,1,3,9,0\n"),
        ("bins.csv", "ID,WIDTH,HEIGHT,LEFT_TRIM,TOP_TRIM\n0,10,10,2,3\n"),
        (
            "parameters.csv",
            "NAME,VALUE\nfirst_stage_orientation,vertical\ncut_type,exact\nmaximum_number_2_cuts,5\n",
        ),
    ];
    let load = |name: &str| {
        Ok::<_, ()>(
            files.iter().find(|(file, _)| *file == name).map(|&(_, content)| content.into()),
        )
    };
    let input = twocut::formats::Input::gather("bins.csv", load).unwrap().unwrap();
    let job = job(&input, "ignore_rules=true").unwrap();
    let rules = format!("{:?}", job.options());
    assert!(["Width", "Exact", "[2, 0, 0, 3]"].iter().all(|rule| rules.contains(rule)), "{rules}");
    assert!(
        ["maximum_number_2_cuts", "STACK_ID"].iter().all(|name| notes(&job)
            .lines()
            .any(|line| line.starts_with("warning") && line.contains(name))),
        "{}",
        notes(&job)
    );
}

#[test]
fn a_list_comes_back_from_its_own_json() {
    for name in [
        "exports/cutlistplus.csv",
        "exports/opencutlist-fr.csv",
        "inches.csv",
        "packingsolver/kerf_items.csv",
        "hostile-names.csv",
    ] {
        let json = CutList::read(&sample(name), &Settings::new()).unwrap().to_json();
        assert_eq!(CutList::read(&text(&*json), &Settings::new()).unwrap().to_json(), json);
        let [first, second] = [sample(name), text(json)].map(|input| list(&input));
        assert_eq!((first.order(), first.unit()), (second.order(), second.unit()));
    }
}
