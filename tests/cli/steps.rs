//! Follows the printed steps on a simulated saw that knows only the sizes of its panels.

use std::collections::BTreeMap;

use crate::command::Folder;

/// A length and a width, in tenths.
type Size = (i64, i64);

fn tenths(text: &str) -> i64 {
    (10.0 * text.trim().parse::<f64>().unwrap_or_else(|_| panic!("no size: {text}"))).round() as i64
}

/// The width of a bar is 0.
fn size(text: &str) -> Size {
    text.split_once(" x ")
        .map_or_else(|| (tenths(text), 0), |(length, width)| (tenths(length), tenths(width)))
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
    /// What lies on the floor, what is on the table, and whether that is ripped.
    floor: Vec<Size>,
    table: Vec<Size>,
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
            .position(|&own| own == wanted)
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
                    .map(|own| range(own).len());
                vec![size(between(heading, "(", ")")); count.product()]
            }
            None => strips[range(numbers.next_back().unwrap())].to_vec(),
        };
        (self.table, self.rips) =
            (wanted.into_iter().map(|own| self.take(own)).collect(), heading.contains(": rip"));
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
            let part = if self.rips { (panel.0, setting) } else { (setting, panel.1) };
            let side = if self.rips { &mut panel.1 } else { &mut panel.0 };
            for _ in 0..cuts {
                assert!(*side > setting, "{line}: only {side} is left");
                *side -= setting + self.kerf;
            }
            assert!(!takes_rest || std::mem::take(side) == setting, "{line}");
            let parts = vec![part; cuts + usize::from(takes_rest)];
            self.strips
                .iter_mut()
                .filter(|_| self.is_first_step)
                .for_each(|own| own.extend(&parts));
            self.floor.extend(parts);
        }
    }
}

/// Returns how many pieces of each number came out at their size.
fn follow(pattern: &str, (mut sheet, kerf): (Size, i64)) -> BTreeMap<String, usize> {
    let (mut saw, mut parts, mut trims) = (Saw { kerf, ..Saw::default() }, Vec::new(), Vec::new());
    if let Some(trim) = pattern.lines().find(|line| line.starts_with("Trim ")) {
        let margin = 2 * tenths(between(trim, "Trim ", " from"));
        sheet = (sheet.0 - margin, (sheet.1 - margin).max(0));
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
        for (at, _) in line.match_indices(" x #") {
            let (count, facts) = (
                line[..at].rsplit(' ').next().unwrap().parse::<usize>().unwrap(),
                between(&line[at..], "(", ")"),
            );
            let own = (
                between(&line[at..], "#", " ").to_owned(),
                size(facts.split(',').next().unwrap()),
                facts.contains("turned"),
            );
            if facts.contains("to trim") { &mut trims } else { &mut parts }
                .extend(vec![own; count * copies]);
        }
    }
    saw.floor.append(&mut saw.table);
    let lying = |(length, width): Size, is_turned| {
        if is_turned { (width, length) } else { (length, width) }
    };
    parts.iter().for_each(|&(_, own, is_turned)| _ = saw.take(lying(own, is_turned)));
    for line in trimming.lines().filter(|line| !line.is_empty()) {
        for (at, _) in line.match_indices(" x #") {
            let (now, is_length) = (
                tenths(between(&line[at..], "(now ", " ")),
                between(&line[at..], "(now ", ")").ends_with("long"),
            );
            for _ in 0..line[..at].rsplit(' ').next().unwrap().parse().unwrap() {
                let rough = |own: Size| if is_length { (now, own.1) } else { (own.0, now) };
                let is_it = |own: &(String, Size, bool)| {
                    own.0 == between(&line[at..], "#", " ")
                        && saw.floor.contains(&lying(rough(own.1), own.2))
                };
                let part = trims
                    .swap_remove(trims.iter().position(is_it).unwrap_or_else(|| panic!("{line}")));
                saw.take(lying(rough(part.1), part.2));
                assert_eq!(
                    tenths(between(line, "Set ", ":")),
                    if is_length { part.1.0 } else { part.1.1 }
                );
                parts.push(part);
            }
        }
    }
    assert_eq!(trims, []);
    parts.into_iter().fold(BTreeMap::new(), |mut counts, part| {
        *counts.entry(part.0).or_default() += 1;
        counts
    })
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
        .map(|own| format!("{kitchen} --pattern-type {own}"));
    let restricted = ["two-stage", "guillotine"].map(|own| {
        format!(
            "{} --pattern-type {own} --min-strip 120 --min-waste 8",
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
        let (text, mut counts) = (folder.run(command).exits(0, &[]).out, BTreeMap::new());
        for pattern in text.split("\n\n").filter(|own| own.starts_with("Pattern ")) {
            let (sheets, sheet) = (
                between(pattern, ": ", " ").parse::<usize>().unwrap(),
                size(between(pattern, " of ", " mm")),
            );
            println!("{pattern}");
            follow(pattern, (sheet, 32))
                .into_iter()
                .for_each(|(part, count)| *counts.entry(part).or_default() += count * sheets);
        }
        assert_eq!(counts, wanted, "{command}");
    }
}
