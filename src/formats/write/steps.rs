//! A pattern for a person at a saw. Each step names a panel to pick up, and then each size to set the fence or the
//! stop to, how often to cut, and what comes off. Sizes are always the sheet's length by its width.

use std::collections::BTreeMap;

use super::layout::Section;
use super::offcuts::{self, Offcuts};
use super::words::{capitalised, or_empty};
use crate::Job;
use twocut_problem::{Batch, Direction, Form, Holds, PanelRun, Run};

const NAME_CHARACTERS: usize = 60;

pub(super) fn of(job: &Job, batch: &Batch, offcuts: &Offcuts) -> Vec<Section> {
    let mut steps = Steps { job, batch, offcuts, sections: Vec::new(), trims: BTreeMap::new() };
    if batch.pattern.strips().is_empty() {
        steps.begin("Nothing is cut.".to_owned());
        return steps.sections;
    }
    let (whole, form) = (job.panels(batch), job.form(batch));
    steps.margins();
    match whole.inside().next().filter(|_| form == Form::Bar) {
        Some(bar) => steps.divide(bar, "bar", &[]),
        None => steps.divide(whole, &form.to_string(), &[]),
    }
    steps.trim();
    steps.sections
}

struct Steps<'a> {
    job: &'a Job,
    batch: &'a Batch,
    offcuts: &'a Offcuts<'a>,
    sections: Vec<Section>,
    /// The pieces to trim, by the setting.
    trims: BTreeMap<u64, BTreeMap<Trim, u64>>,
}

/// A piece that is still too large.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Trim {
    item: usize,
    /// Whether it is its length that is too large, and what that side now measures.
    is_length: bool,
    now: u64,
    /// What comes off, if that is kept.
    offcut: Option<String>,
}

/// The item that a panel is once it is free, but for trimming, and the run of that piece.
fn piece_of(panels: PanelRun) -> Option<(usize, PanelRun)> {
    let mut inside = panels.inside();
    match (panels.holds, inside.next(), inside.next()) {
        (Holds::Piece { item, .. }, ..) => Some((item, panels)),
        (_, Some(only @ PanelRun { holds: Holds::Piece { item, length, .. }, .. }), None)
            if only.run.count == 1 && length == panels.run.size =>
        {
            Some((item, only))
        }
        _ => None,
    }
}

/// "3", or "1-2".
fn numbers(run: Run) -> String {
    match run.count {
        1 => (run.first + 1).to_string(),
        count => format!("{}-{}", run.first + 1, run.first + count),
    }
}

/// "strip 3", "stacks 1-2", or "panel 3.1.2".
fn named(noun: &str, runs: &[Run]) -> String {
    let plural = if runs.iter().any(|run| run.count > 1) { "s" } else { "" };
    format!("{noun}{plural} {}", Vec::from_iter(runs.iter().copied().map(numbers)).join("."))
}

/// The last panels of a path, as they are called while their parent is at hand.
fn title(path: &[Run], is_cell: bool) -> String {
    match path {
        [_] => named("strip", path),
        [_, stack] => named(if is_cell { "cell" } else { "stack" }, &[*stack]),
        _ => named("panel", path),
    }
}

/// Runs that follow each other, as one.
fn joined(runs: &[PanelRun]) -> Run {
    let mut all = runs[0].run;
    all.count = runs.iter().map(|panels| panels.run.count).sum();
    all
}

fn verb(cuts: Direction) -> &'static str {
    cuts.orient("rip along the length", "crosscut along the width").0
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

    fn margins(&mut self) {
        let (job, form) = (self.job, self.job.form(self.batch));
        let Some(margins) = job.margins(self.batch.size) else { return };
        let edges = match (form, margins.contains(',')) {
            (Form::Bar, false) => "each end",
            (Form::Bar, true) => "the ends",
            (_, false) => "each edge",
            (_, true) => "the ends of the length, then of the width",
        };
        self.begin(format!("Trim {margins} from {edges}, the cut included."));
    }

    /// One panel of a run, by the sheet's sides.
    fn size(&self, panels: PanelRun) -> String {
        let (length, width) = panels.direction.orient(panels.along.1, panels.run.size);
        if self.job.form(self.batch) == Form::Bar {
            self.job.reading(length)
        } else {
            self.job.dimensions(length, width)
        }
    }

    /// "Offcut 7 (2780 x 300)", if the panels of a run leave one that is kept. Defects may make them several.
    fn offcuts_of(&self, panels: PanelRun) -> Option<String> {
        let has_defects = self.job.has_defects(self.batch);
        let kept =
            self.offcuts.left_by(self.batch, panels).take(if has_defects { usize::MAX } else { 1 });
        let mut all = Vec::from_iter(kept.map(|(_, own)| (own.number, own.sides)));
        all.dedup();
        let ((length, width), names) =
            (all.first()?.1, Vec::from_iter(all.iter().map(|own| offcuts::name(own.0))));
        Some(format!(
            "{} ({})",
            names.join(" or "),
            self.job.extent(self.job.form(self.batch), length, width)
        ))
    }

    /// The step that divides each panel of a run, and then those for the panels that come off it.
    fn divide(&mut self, panels: PanelRun, name: &str, path: &[Run]) {
        let inside = Vec::from_iter(panels.inside());
        let each = if path.iter().any(|own| own.count > 1) { ", each" } else { "" };
        let how = if self.job.form(self.batch) == Form::Bar {
            "cut to length"
        } else {
            verb(panels.direction.other())
        };
        self.begin(format!("{} ({}){each}: {how}", capitalised(name), self.size(panels)));
        let is_alike = |a: &PanelRun, b: &PanelRun| {
            a.run.size == b.run.size && self.is_head(*a) == self.is_head(*b)
        };
        for alike in Vec::from_iter(inside.chunk_by(is_alike)) {
            let parts = Vec::from_iter(alike.iter().map(|&own| self.freed(own, path)));
            self.setting(alike, &parts.join(", "));
        }
        if let Some(offcut) = self.offcuts_of(panels) {
            self.add(format!("Keep the rest: {offcut}"));
        }
        for group in inside.chunk_by(|a, b| a.stage == 1 && a.group.is_some() && a.group == b.group)
        {
            match group[0].group.filter(|_| group[0].stage == 1) {
                Some(number) => self.divide_group(number, group),
                None => self.go_into(group[0], path),
            }
        }
    }

    /// A head cut parts a sheet across its strips: it frees a T-shape's head, or a full width that is ripped next.
    fn is_head(&self, strips: PanelRun) -> bool {
        let (is_across, pattern_type) =
            (strips.direction == Direction::Width, self.job.rules(self.batch.size).pattern_type);
        let has_stacks = strips.inside().any(|own| own.has_pieces() && piece_of(own).is_none());
        strips.stage == 1
            && pattern_type.most_stages() > 2
            && has_stacks
            && (is_across || pattern_type.has_head())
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
    fn freed(&mut self, panels: PanelRun, path: &[Run]) -> String {
        let count = panels.run.count;
        if !panels.has_pieces() {
            return format!("{count} x {}", self.offcuts_of(panels).as_deref().unwrap_or("waste"));
        }
        let Some((item, piece)) = piece_of(panels).filter(|_| panels.stage > 1) else {
            return title(&[path, &[panels.run]].concat(), panels.group.is_some());
        };
        let Holds::Piece { length, rotated, .. } = piece.holds else { return String::new() };
        let side = if piece.stage == panels.stage { length } else { piece.run.size };
        let (_, now) = panels.along;
        if side < now {
            let is_length = (panels.direction == Direction::Length) != rotated;
            let trim = Trim { item, is_length, now, offcut: self.offcuts_of(panels) };
            *self.trims.entry(side).or_default().entry(trim).or_default() += panels.copies();
        }
        let turned = if rotated { ", turned" } else { "" };
        let to_trim = if side < now { ", to trim" } else { "" };
        let name = self.job.numbered(item, NAME_CHARACTERS);
        let angles =
            self.job.angles_of(item).map_or_else(String::new, |angles| format!(", {angles}"));
        format!("{count} x {name} ({}{turned}{to_trim}{angles})", self.job.size_of(item))
    }

    fn go_into(&mut self, panels: PanelRun, path: &[Run]) {
        if panels.has_pieces() && (panels.stage == 1 || piece_of(panels).is_none()) {
            let parent = if let [_] = path {
                format!(" of {}", named("strip", path))
            } else {
                String::new()
            };
            let path = [path, &[panels.run]].concat();
            self.divide(panels, &(title(&path, panels.group.is_some()) + &parent), &path);
        }
    }

    /// A group's strips are crosscut together, and then each has its cells.
    fn divide_group(&mut self, group: u32, strips: &[PanelRun]) {
        let all = joined(strips);
        let together = if all.count > 1 { " together" } else { "" };
        let how = verb(strips[0].direction.other());
        self.begin(format!("Group {}, {}{together}: {how}", group + 1, named("strip", &[all])));
        for alike in Vec::from_iter(strips[0].inside()).chunk_by(|a, b| a.run.size == b.run.size) {
            self.setting(alike, &named("cell", &[joined(alike)]));
        }
        for &strip in strips {
            let cells = Vec::from_iter(strip.inside().map(|cells| self.freed(cells, &[strip.run])));
            let rest =
                or_empty(self.offcuts_of(strip).map(|kept| format!("; keep the rest: {kept}")));
            let each = if strip.run.count > 1 { "each of " } else { "" };
            let name = named("strip", &[strip.run]);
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
            let name = job.numbered(trim.item, NAME_CHARACTERS);
            let side = if trim.is_length { "long" } else { "wide" };
            let keep = or_empty(trim.offcut.as_ref().map(|kept| format!(", and keep {kept}")));
            format!("{count} x {name} (now {} {side}){keep}", job.reading(trim.now))
        };
        let lines = self.trims.iter().rev().map(|(&size, all)| {
            format!(
                "Set {}: {}",
                job.reading(size),
                Vec::from_iter(all.iter().map(part)).join(", ")
            )
        });
        self.sections.extend(Section::listing("Parts to trim", lines.collect()));
    }
}
