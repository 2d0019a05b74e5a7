//! Follows the printed steps on a simulated saw that knows only the sizes of its panels.

use std::collections::BTreeMap;

use crate::command::Folder;

/// In tenths. The width of a bar is 0.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Size {
    length: i64,
    width: i64,
}

/// A part as a step names it.
#[derive(Clone, Debug, PartialEq)]
struct Part {
    number: String,
    size: Size,
    is_turned: bool,
}

impl Part {
    /// How a panel lies that has this `size` by the part's sides.
    fn lying(&self, size: Size) -> Size {
        if self.is_turned { Size { length: size.width, width: size.length } } else { size }
    }
}

fn tenths(text: &str) -> i64 {
    (10.0 * text.trim().parse::<f64>().unwrap_or_else(|_| panic!("no size: {text}"))).round() as i64
}

fn size(text: &str) -> Size {
    let (length, width) = text.split_once(" x ").unwrap_or((text, "0"));
    Size { length: tenths(length), width: tenths(width) }
}

fn between<'a>(text: &'a str, from: &str, to: &str) -> &'a str {
    text.split_once(from)
        .unwrap_or_else(|| panic!("no {from:?} in {text}"))
        .1
        .split(to)
        .next()
        .unwrap()
}

/// The numbers of "3" or "1-2", from 0.
fn range(text: &str) -> std::ops::Range<usize> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    first.parse::<usize>().unwrap() - 1..last.parse().unwrap()
}

#[derive(Default)]
struct Saw {
    kerf: i64,
    floor: Vec<Size>,
    table: Vec<Size>,
    /// Whether what is on the table is ripped.
    rips: bool,
    /// The strips, in the order that they came off.
    strips: Option<Vec<Size>>,
    is_first_step: bool,
}

impl Saw {
    fn take(&mut self, wanted: Size) -> Size {
        let at = self
            .floor
            .iter()
            .position(|&panel| panel == wanted)
            .unwrap_or_else(|| panic!("no panel of {wanted:?}"));
        self.floor.swap_remove(at)
    }

    fn pick_up(&mut self, heading: &str) {
        self.floor.append(&mut self.table);
        self.is_first_step = self.strips.is_none();
        let strips = self.strips.get_or_insert_default().clone();
        let mut numbers =
            heading.split([' ', '.', ':']).filter(|word| word.starts_with(char::is_numeric));
        let wanted = match heading.split_once(" (") {
            Some((name, _)) => {
                let count = name
                    .split([' ', '.'])
                    .filter(|word| word.starts_with(char::is_numeric))
                    .map(|numbers| range(numbers).len());
                vec![size(between(heading, "(", ")")); count.product()]
            }
            None => strips[range(numbers.next_back().unwrap())].to_vec(),
        };
        self.table = wanted.into_iter().map(|panel| self.take(panel)).collect();
        self.rips = heading.contains(": rip");
    }

    fn cut(&mut self, line: &str) {
        let (setting, cuts) = match line.to_lowercase().split_once("set ") {
            _ if line.starts_with("The rest is") => (tenths(between(line, "is ", ":")), 0),
            Some((_, rest)) => (
                tenths(rest.split(',').next().unwrap()),
                between(rest, "cut ", " ").parse().unwrap_or(1),
            ),
            None => return,
        };
        let takes_rest = line.split(": ").any(|part| part.contains("he rest is"));
        for panel in &mut self.table {
            let part = if self.rips {
                Size { width: setting, ..*panel }
            } else {
                Size { length: setting, ..*panel }
            };
            let side = if self.rips { &mut panel.width } else { &mut panel.length };
            for _ in 0..cuts {
                assert!(*side > setting, "{line}: only {side} is left");
                *side -= setting + self.kerf;
            }
            assert!(!takes_rest || std::mem::take(side) == setting, "{line}");
            let parts = vec![part; cuts + usize::from(takes_rest)];
            self.strips
                .iter_mut()
                .filter(|_| self.is_first_step)
                .for_each(|strips| strips.extend(&parts));
            self.floor.extend(parts);
        }
    }
}

/// Each "2 x #1 Top (...)" of a line: the count, and the text from the "#" on.
fn lots(line: &str) -> impl Iterator<Item = (usize, &str)> {
    line.match_indices(" x #")
        .map(|(at, _)| (line[..at].rsplit(' ').next().unwrap().parse().unwrap(), &line[at + 3..]))
}

/// Returns how many pieces of each number came out at their size.
fn follow(pattern: &str, mut sheet: Size, kerf: i64) -> BTreeMap<String, usize> {
    let mut saw = Saw { kerf, ..Saw::default() };
    let mut finished = Vec::new();
    let mut to_trim = Vec::new();
    if let Some(trim) = pattern.lines().find(|line| line.starts_with("Trim ")) {
        let margins = 2 * tenths(between(trim, "Trim ", " from"));
        sheet = Size { length: sheet.length - margins, width: (sheet.width - margins).max(0) };
    }
    saw.floor.push(sheet);
    let (steps, trimming) = pattern.split_once("Parts to trim:").unwrap_or((pattern, ""));
    for line in steps.lines().skip(1).filter(|line| !line.starts_with("Trim ")) {
        match line.strip_prefix("  ") {
            Some(line) => saw.cut(line),
            None => saw.pick_up(line),
        }
        let copies = match line.strip_prefix("  From ") {
            Some(rest) => range(rest.split(',').next().unwrap().rsplit(' ').next().unwrap()).len(),
            None => saw.table.len(),
        };
        for (count, lot) in lots(line) {
            let facts = between(lot, "(", ")");
            let part = Part {
                number: between(lot, "#", " ").to_owned(),
                size: size(facts.split(',').next().unwrap()),
                is_turned: facts.contains("turned"),
            };
            let pile = if facts.contains("to trim") { &mut to_trim } else { &mut finished };
            pile.extend(vec![part; count * copies]);
        }
    }
    saw.floor.append(&mut saw.table);
    for part in &finished {
        saw.take(part.lying(part.size));
    }
    for line in trimming.lines() {
        for (count, lot) in lots(line) {
            let now = tenths(between(lot, "(now ", " "));
            let is_too_long = between(lot, "(now ", ")").ends_with("long");
            let rough = |part: &Part| match is_too_long {
                true => part.lying(Size { length: now, ..part.size }),
                false => part.lying(Size { width: now, ..part.size }),
            };
            for _ in 0..count {
                let position = to_trim.iter().position(|part| {
                    part.number == between(lot, "#", " ") && saw.floor.contains(&rough(part))
                });
                let part = to_trim.swap_remove(position.unwrap_or_else(|| panic!("{line}")));
                saw.take(rough(&part));
                let wanted = if is_too_long { part.size.length } else { part.size.width };
                assert_eq!(tenths(between(line, "Set ", ":")), wanted);
                finished.push(part);
            }
        }
    }
    assert_eq!(to_trim, []);
    let mut counts = BTreeMap::new();
    for part in finished {
        *counts.entry(part.number).or_default() += 1;
    }
    counts
}

#[test]
fn the_steps_give_every_part_in_every_pattern_type() {
    let folder = Folder::new();
    let kitchen = "stock workshop/kitchen.csv --sheets workshop/stock.csv --kerf 3.2 --margin 10 --rotate --unit mm --deduct-edges --time-limit 0.5";
    let damaged = folder
        .read("workshop/stock.csv")
        .replace("Margin\n", "Margin,Defects\n")
        .replace("1250,610,1,0,0", "1250,610,1,0,0,\"20,20,60x60\"");
    folder.write("damaged.csv", damaged);
    let types = ["two-stage", "three-stage", "t-shape", "guillotine", "1-group", "2-group"]
        .map(|way| format!("{kitchen} --pattern-type {way}"));
    let restricted = ["two-stage", "guillotine"].map(|way| {
        format!(
            "{} --pattern-type {way} --min-strip 120 --min-waste 8",
            kitchen.replace("workshop/stock", "damaged")
        )
    });
    let list = folder.read("workshop/kitchen.csv");
    let wanted =
        list.lines().skip(1).zip(1..).map(|(row, number)| {
            (number.to_string(), row.split(',').nth(4).unwrap().parse().unwrap())
        });
    let wanted: BTreeMap<String, usize> = wanted.collect();
    for command in types.iter().chain(&restricted) {
        let text = folder.run(command).exits(0, &[]).out;
        let mut counts = BTreeMap::new();
        for pattern in text.split("\n\n").filter(|paragraph| paragraph.starts_with("Pattern ")) {
            let sheets = between(pattern, ": ", " ").parse::<usize>().unwrap();
            println!("{pattern}");
            for (part, count) in follow(pattern, size(between(pattern, " of ", " mm")), 32) {
                *counts.entry(part).or_default() += count * sheets;
            }
        }
        assert_eq!(counts, wanted, "{command}");
    }
}

#[test]
fn matched_parts_on_a_bar_are_only_cut_to_length() {
    let folder = Folder::new();
    let instance = r#"{"sheets": [{"length": 1400, "count": 1, "defects": [{"x": 200, "length": 300}]}],
        "items": [{"length": 100, "demand": 2, "match": "M"}, {"length": 300, "demand": 2, "match": "M"}]}"#;
    let text = folder.write("a.json", instance).run("stock a.json --threads 1").exits(0, &[]).out;
    let (_, pattern) = text.split_once("\n\n").unwrap();
    assert!(["strip", "stack", "is 1:"].iter().all(|word| !pattern.contains(word)), "{pattern}");
    let counts = follow(pattern, size("1400"), 0);
    assert_eq!(counts, BTreeMap::from([("1".to_owned(), 2), ("2".to_owned(), 2)]));
}
