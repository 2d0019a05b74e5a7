//! A pattern for a person at a saw. Each step names a panel to pick up, and then each size to set the fence or the
//! stop to, how often to cut, and what comes off. Sizes are always the sheet's length by its width.
//!
//! A `path` has the runs from the first stage down to a panel, and is empty for the sheet.

use std::collections::BTreeMap;

use twocut_problem::{Batch, Direction, Form, Holds, PanelRun, Run};

use super::layout::Section;
use super::names::items_of;
use super::offcuts::{Offcuts, RunPath};
use super::report::Report;
use super::words::{capitalised, prefixed};
use crate::{Job, counted};

pub(super) fn of(report: &Report, batch: &Batch, offcuts: &Offcuts) -> Vec<Section> {
    let job = report.job;
    let mut steps = Steps {
        report,
        job,
        batch,
        form: job.form(batch),
        offcuts: offcuts.by_run(batch),
        sections: Vec::new(),
        trims: BTreeMap::new(),
    };
    if batch.pattern.strips().is_empty() {
        steps.begin("Nothing is cut.".to_owned());
    } else {
        steps.prepare();
        steps.divide(job.panels(batch), &steps.form.to_string(), &[]);
        steps.trim();
    }
    steps.sections
}

struct Steps<'a> {
    report: &'a Report<'a>,
    job: &'a Job,
    batch: &'a Batch,
    form: Form,
    /// What is kept of each run of panels.
    offcuts: BTreeMap<RunPath, String>,
    sections: Vec<Section>,
    /// The number of pieces to trim, by the fence's setting.
    trims: BTreeMap<u64, BTreeMap<Trim, u64>>,
}

/// A piece that is still too large.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Trim {
    item: usize,
    /// Whether it is too long, and not too wide.
    is_too_long: bool,
    /// What that side measures before the trim.
    rough_size: u64,
    /// What comes off, if that is kept.
    offcut: Option<String>,
}

/// The piece that a panel is once it is free, but for trimming.
struct Piece {
    item: usize,
    rotated: bool,
    /// Its size along the cuts that free the panel.
    size: u64,
}

fn piece_of(panels: PanelRun) -> Option<Piece> {
    if let Holds::Piece { item, rotated, length } = panels.holds {
        return Some(Piece { item, rotated, size: length });
    }
    let mut inside = panels.inside();
    let only = inside.next().filter(|only| only.run.count == 1 && inside.next().is_none())?;
    let Holds::Piece { item, rotated, length } = only.holds else { return None };
    (length == panels.run.size).then_some(Piece { item, rotated, size: only.run.size })
}

/// "strip 3", "stacks 1-2", or "panel 3.1.2".
fn named(noun: &str, runs: &[Run]) -> String {
    let numbers = runs.iter().map(|run| match run.count {
        1 => (run.first + 1).to_string(),
        count => format!("{}-{}", run.first + 1, run.first + count),
    });
    let plural = if runs.iter().any(|run| run.count > 1) { "s" } else { "" };
    format!("{noun}{plural} {}", Vec::from_iter(numbers).join("."))
}

/// Runs that follow each other, as one.
fn joined(runs: &[PanelRun]) -> Run {
    let mut all = runs[0].run;
    all.count = runs.iter().map(|panels| panels.run.count).sum();
    all
}

fn path_to(panels: PanelRun, parents: &[Run]) -> Vec<Run> {
    [parents, &[panels.run]].concat()
}

impl Steps<'_> {
    fn begin(&mut self, heading: String) {
        self.sections.push(Section { heading, lines: Vec::new() });
    }

    /// Adds a line to the step that was begun last.
    fn add(&mut self, line: String) {
        if let Some(step) = self.sections.last_mut() {
            step.lines.push(line);
        }
    }

    /// What comes before the first stage: the books, the length off a roll, the margins, and a word on angles.
    fn prepare(&mut self) {
        if self.job.options.book > 1 && self.form != Form::Roll {
            self.begin(format!("Cut in {}.", self.cycles()));
        }
        if self.form == Form::Roll {
            let length = self.job.reading(self.job.sheet(self.batch).length());
            self.begin(format!("Cut a length of {length} from the roll."));
        }
        if let Some(margins) = self.job.margins(self.batch.size) {
            let do_differ = margins.contains(',');
            let edges = match self.form {
                Form::Bar if do_differ => "the ends",
                Form::Bar => "each end",
                _ if do_differ => "the ends of the length, then of the width",
                _ => "each edge",
            };
            self.begin(format!("Trim {margins} from {edges}, the cut included."));
        }
        if items_of(self.batch).any(|item| self.report.angles.text(item).is_some()) {
            self.begin("Each part takes its full length, so no two mitres share a cut.".to_owned());
        }
    }

    /// "2 cycles of 5 sheets and 1 cycle of 3 sheets".
    fn cycles(&self) -> String {
        let book = self.job.options.book;
        let cycles = |count: u64, height: u64| {
            let sheets = counted(height, &self.form.to_string());
            (count > 0 && height > 0).then(|| format!("{} of {sheets}", counted(count, "cycle")))
        };
        let full = cycles(self.batch.sheets / book, book);
        let last = cycles(1, self.batch.sheets % book);
        Vec::from_iter(full.into_iter().chain(last)).join(" and ")
    }

    fn verb(&self, cuts: Direction) -> &'static str {
        match cuts {
            _ if self.form == Form::Bar => "cut to length",
            Direction::Length => "rip along the length",
            Direction::Width => "crosscut along the width",
        }
    }

    /// What a run is called while its parent is at hand. On a bar it is a block of matched parts.
    fn name(&self, panels: PanelRun, path: &[Run]) -> String {
        match panels.stage {
            _ if self.form == Form::Bar => named("block", &[panels.run]),
            1 => named("strip", path),
            2 if panels.group.is_some() => named("cell", &[panels.run]),
            2 => named("stack", &[panels.run]),
            _ => named("panel", path),
        }
    }

    fn offcut(&self, path: &[Run]) -> Option<String> {
        self.offcuts.get(&RunPath::from_iter(path.iter().map(|run| run.first))).cloned()
    }

    /// The step that divides each panel of a run, and then those for the panels that come off it.
    fn divide(&mut self, panels: PanelRun, name: &str, path: &[Run]) {
        let inside = Vec::from_iter(panels.inside());
        let cuts = panels.direction.other();
        // A bar is never ripped: the one panel that would come of that is the bar itself.
        if let (Form::Bar, Direction::Length, [whole]) = (self.form, cuts, &inside[..]) {
            return self.divide(*whole, name, &path_to(*whole, path));
        }
        let along = panels.along.size();
        let (length, width) = panels.direction.orient(along, panels.run.size);
        let size = self.job.extent(self.form, length, width);
        let each = if path.iter().any(|run| run.count > 1) { ", each" } else { "" };
        self.begin(format!("{} ({size}){each}: {}", capitalised(name), self.verb(cuts)));

        let share_a_setting = |one: &PanelRun, next: &PanelRun| {
            one.run.size == next.run.size && self.is_head(*one) == self.is_head(*next)
        };
        for alike in Vec::from_iter(inside.chunk_by(share_a_setting)) {
            let parts = Vec::from_iter(alike.iter().map(|&inner| self.freed(inner, path)));
            self.setting(alike, &parts.join(", "));
        }
        if let Some(offcut) = self.offcut(path) {
            self.add(format!("Keep the rest: {offcut}"));
        }
        let group_of = |strips: &PanelRun| strips.group.filter(|_| strips.stage == 1);
        for runs in inside.chunk_by(|one, next| group_of(one) == group_of(next)) {
            match group_of(&runs[0]) {
                Some(group) => self.divide_group(group, runs),
                None => runs.iter().for_each(|&inner| self.go_into(inner, path)),
            }
        }
    }

    /// A head cut parts a sheet across its strips: it frees a T-shape's head, or a full width that is ripped next.
    fn is_head(&self, strips: PanelRun) -> bool {
        let pattern_type = self.job.rules(self.batch.size).pattern_type;
        strips.stage == 1
            && pattern_type.most_stages() > 2
            && (strips.direction == Direction::Width || pattern_type.has_head())
            && strips.inside().any(|stacks| stacks.has_pieces() && piece_of(stacks).is_none())
    }

    /// One setting of the fence, for runs of one size. A panel that ends at the edge takes no cut.
    fn setting(&mut self, alike: &[PanelRun], parts: &str) {
        let size = self.job.reading(alike[0].run.size);
        let cuts = alike.iter().map(|panels| panels.cuts()).sum::<u64>();
        let set = if self.is_head(alike[0]) { "Head cut: set" } else { "Set" };
        let times = if cuts == 1 { "once".to_owned() } else { format!("{cuts} times") };
        let rest = if cuts < joined(alike).count { ", and the rest is the same" } else { "" };
        self.add(match cuts {
            0 => format!("The rest is {size}: {parts}"),
            _ => format!("{set} {size}, cut {times}{rest}: {parts}"),
        });
    }

    /// What a run is called as it comes off. Pieces that are still too large are noted for trimming.
    fn freed(&mut self, panels: PanelRun, parents: &[Run]) -> String {
        let path = path_to(panels, parents);
        let count = panels.run.count;
        if !panels.has_pieces() {
            return format!("{count} x {}", self.offcut(&path).as_deref().unwrap_or("waste"));
        }
        let Some(Piece { item, rotated, size }) = piece_of(panels).filter(|_| panels.stage > 1)
        else {
            return self.name(panels, &path);
        };
        let mut facts = self.job.size_of(item);
        if rotated {
            facts += ", turned";
        }
        let rough_size = panels.along.size();
        if size < rough_size {
            facts += ", to trim";
            let is_too_long = (panels.direction == Direction::Length) != rotated;
            let trim = Trim { item, is_too_long, rough_size, offcut: self.offcut(&path) };
            *self.trims.entry(size).or_default().entry(trim).or_default() += panels.copies();
        }
        facts += &prefixed(", ", self.report.angles.text(item));
        format!("{count} x {} ({facts})", self.job.numbered(item))
    }

    /// Adds the steps of a run that is more than waste or a piece.
    fn go_into(&mut self, panels: PanelRun, parents: &[Run]) {
        if panels.has_pieces() && (panels.stage == 1 || piece_of(panels).is_none()) {
            let path = path_to(panels, parents);
            let is_in_a_strip = panels.stage == 2 && self.form != Form::Bar;
            let strip = prefixed(" of ", is_in_a_strip.then(|| named("strip", parents)));
            self.divide(panels, &(self.name(panels, &path) + &strip), &path);
        }
    }

    /// A group's strips are crosscut together, and then each has its cells.
    fn divide_group(&mut self, group: u32, strips: &[PanelRun]) {
        let all = joined(strips);
        let together = if all.count > 1 { " together" } else { "" };
        let verb = self.verb(strips[0].direction.other());
        self.begin(format!("Group {}, {}{together}: {verb}", group + 1, named("strip", &[all])));
        let columns = Vec::from_iter(strips[0].inside());
        for alike in columns.chunk_by(|one, next| one.run.size == next.run.size) {
            self.setting(alike, &named("cell", &[joined(alike)]));
        }
        for &strip in strips {
            let path = [strip.run];
            let cells = Vec::from_iter(strip.inside().map(|cells| self.freed(cells, &path)));
            let rest = prefixed("; keep the rest: ", self.offcut(&path));
            let each = if strip.run.count > 1 { "each of " } else { "" };
            let name = named("strip", &path);
            self.add(format!("From {each}{name}, in order: {}{rest}", cells.join(", ")));
        }
        for strip in strips {
            strip.inside().for_each(|cells| self.go_into(cells, &[strip.run]));
        }
    }

    /// The last step, with the largest setting first.
    fn trim(&mut self) {
        let job = self.job;
        let part = |(trim, count): (&Trim, &u64)| {
            let side = if trim.is_too_long { "long" } else { "wide" };
            let keep = prefixed(", and keep ", trim.offcut.as_ref());
            let rough_size = job.reading(trim.rough_size);
            format!("{count} x {} (now {rough_size} {side}){keep}", job.numbered(trim.item))
        };
        let lines = self.trims.iter().rev().map(|(&size, trims)| {
            let parts = Vec::from_iter(trims.iter().map(part));
            format!("Set {}: {}", job.reading(size), parts.join(", "))
        });
        self.sections.extend(Section::listing("Parts to trim", lines.collect()));
    }
}
