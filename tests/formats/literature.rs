use twocut::formats::Setting;

use crate::reading::{items, job, optimum, sample, text};
use support::data;

#[test]
fn least_and_most_copies_are_told_from_the_value() {
    let small = job(&sample("literature/small.ins2D"), "").unwrap();
    assert!(small.instance().has_least_counts());
    for job in [small, job(&sample("literature/ngcut.txt"), "").unwrap()] {
        assert_eq!(items(&job), "2 - 3 7; 2 - 8 2; 1 - 10 2");
        assert_eq!(
            Vec::from_iter(job.instance().items().iter().map(twocut::Item::value)),
            [35, 40, 27]
        );
    }
}

#[test]
fn a_class_file_of_several_instances_needs_a_choice() {
    let one = |number, side| {
        format!(
            "1 PROBLEM CLASS\n2 N. OF ITEMS\n{number} {number} RELATIVE AND ABSOLUTE N. OF INSTANCE\n10 12 HBIN,WBIN\n{side} 5 H(I),W(I)\n2 4\n\n"
        )
    };
    let input = text(one(1, 9) + &one(2, 7));
    assert_eq!(job(&input, "").unwrap_err().setting(), Some(Setting::Instance));
    assert_eq!(items(&job(&input, "instance=2").unwrap()), "1 - 5 7; 1 - 4 2");
}

#[test]
#[ignore = "needs the public benchmark data"]
fn published_text_files_read_as_their_authors_meant() {
    let read = |name: &str, line: &str| {
        job(
            &text(std::fs::read(data::folder().join("../inputs/literature").join(name)).unwrap()),
            line,
        )
        .unwrap()
    };
    assert_eq!(optimum(&read("MW1", "demand=unlimited")), "3882");
    assert_eq!(optimum(&read("BKW1", "")), "1452");
    assert!(items(&read("BENG1", "")).starts_with("1 - 6 8; 1 - 4 11;"));
    assert!(items(&read("LU1", "")).starts_with("1 - 436 1490; 1 - 232 1320;"));
    assert_eq!(
        read("class.2bp", "instance=1").instance(),
        &data::instance("berkey1987/Class_01.2bp_20_1", "")
    );
}
