use twocut::Options;
use twocut::formats::{CutList, Input, Job, Refusal, Settings};

use crate::reading::{sample, settings, text};

fn attempt(input: &Input, settings: &Settings) -> Result<Job, Refusal> {
    CutList::read(input, settings)?.job(settings, Options::new())
}

#[test]
fn every_choice_that_a_refusal_offers_settles_it() {
    let sheet = "sheet=2440x1220 kerf=0";
    let doubtful = [
        (sample("two-materials.csv"), sheet),
        (sample("exports/opencutlist-pt.csv"), sheet),
        (sample("cabinet.xlsx"), "sheet=2440x1220mm kerf=0 worksheet=Oak"),
        (text("l,w,thickness\n4,3,18 mm\n6,3,3 mm"), sheet),
        (text("l;w\n1,200;560"), sheet),
        (text("l,w\n720,560\n72 cm,56 cm"), sheet),
        (text("length,width,qty,count\n1,2,3,4"), sheet),
        (text("name,length,width,Wieviel\nA,72,56,4\nB,50,40,12"), sheet),
        (text("name,length,width,Mit\nA,72,56,yes\nB,50,40,no"), sheet),
        (text("length,width,thickness\n700,18,300"), sheet),
        (text("720,560,4\n564,500,2"), sheet),
        (text("Teilnr,Pituus,Leveys,Wieviel\nT1,720,560,4"), sheet),
        (text("50 40\n2\n10 20 75\n5 6 90"), ""),
        (text("50 40 2\n10 20 2 66\n5 6 3 8"), ""),
        (text("50 40 2\n10 20 2\n5 6 3"), sheet),
        (
            text(
                r#"{"sheets": [{"length": 9, "width": 9}, {"length": 5.5, "width": 5}], "items": []}"#,
            ),
            "",
        ),
    ];
    for (input, line) in doubtful {
        let refusal = attempt(&input, &settings(line)).map(drop).expect_err(&format!("{input:?}"));
        // A worksheet without a list is on offer too.
        let choices = refusal.choices().iter().filter(|choice| *choice != "Notes");
        assert!(choices.clone().count() > 0, "{refusal}");
        for choice in choices {
            let settled =
                attempt(&input, &settings(line).with(refusal.setting().unwrap(), choice).unwrap());
            assert!(settled.is_ok(), "{refusal}: {choice} gives {}", settled.unwrap_err());
        }
    }
}

#[test]
fn every_choice_that_a_note_offers_can_be_followed() {
    let samples = [
        "exports/freecad.csv",
        "exports/opencutlist-en.csv",
        "exports/initials.csv",
        "cabinet.csv",
    ];
    let contents = [
        "name,length,width,Einheit\nA,72,56,mm\nB,50,40,mm",
        "name,length,width,qty,total qty\nA,72,56,1,3\nB,50,40,2,6",
    ];
    let mut followed = 0;
    for input in samples.map(sample).into_iter().chain(contents.map(text)) {
        let first = settings("sheet=1220x2440 kerf=0");
        for note in attempt(&input, &first).unwrap().notes() {
            for choice in note.choices() {
                let changed =
                    attempt(&input, &first.clone().with(note.setting().unwrap(), choice).unwrap());
                // A column of materials, once used, calls for a choice among them.
                let is_next = |refusal: &Refusal| {
                    refusal.setting().is_some_and(|next| Some(next) != note.setting())
                };
                assert!(
                    changed.as_ref().err().is_none_or(is_next),
                    "{note}: {choice} gives {}",
                    changed.unwrap_err()
                );
                followed += 1;
            }
        }
    }
    assert!(followed >= 5);
}
