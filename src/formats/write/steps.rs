//! A pattern for a person at a saw. Each step names a panel to pick up, and then each size to set the fence or the
//! stop to, how often to cut, and what comes off. Sizes are always the sheet's length by its width.

use std::collections::BTreeMap;

use super::capitalised;
use super::offcuts::{self, Offcuts};
use crate::Job;
use twocut_problem::{Batch, Direction, Form, Holds, PanelRun, Run};

const NAME_CHARACTERS: usize = 60;

pub(super) fn text(job: &Job, batch: &Batch, offcuts: &Offcuts) -> String {
    if batch.pattern.strips().is_empty() {
        return "Nothing is cut.\n".to_owned();
    }
    let mut steps = Steps { job, batch, offcuts, out: String::new(), trims: BTreeMap::new() };
    let (whole, form) = (job.panels(batch), job.form(batch));
    steps.margins();
    match whole.inside().next().filter(|_| form == Form::Bar) {
        Some(bar) => steps.divide(bar, "bar", &[]),
        None => steps.divide(whole, &form.to_string(), &[]),
    }
    steps.trim();
    steps.out
}

struct Steps<'a> {
    job: &'a Job,
    batch: &'a Batch,
    offcuts: &'a Offcuts<'a>,
    out: String,
    /// The pieces to trim, by the setting.
    trims: BTreeMap<u64, BTreeMap<Trim, u64>>,
}

/// An item, whether it is its length that is too large, the size of that side, and the offcut that comes off.
type Trim = (usize, bool, u64, String);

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
    if run.count == 1 {
        (run.first + 1).to_string()
    } else {
        format!("{}-{}", run.first + 1, run.first + run.count)
    }
}

/// "strip 3", "stacks 1-2 of strip 3", or "panel 3.1.2".
fn title(path: &[Run], is_cell: bool) -> String {
    let plural = |run: &Run| if run.count > 1 { "s" } else { "" };
    match path {
        [strip] => format!("strip{} {}", plural(strip), numbers(*strip)),
        [_, stack] => format!(
            "{}{} {} of {}",
            if is_cell { "cell" } else { "stack" },
            plural(stack),
            numbers(*stack),
            title(&path[..1], false)
        ),
        _ => format!(
            "panel{} {}",
            path.iter().map(plural).max().unwrap_or(""),
            Vec::from_iter(path.iter().map(|own| numbers(*own))).join(".")
        ),
    }
}

fn verb(cuts: Direction) -> &'static str {
    cuts.orient("rip along the length", "crosscut along the width").0
}

impl Steps<'_> {
    fn margins(&mut self) {
        let (job, form) = (self.job, self.job.form(self.batch));
        let Some(margins) = job.margins(self.batch.size) else { return };
        let edges = match (form, margins.contains(',')) {
            (Form::Bar, false) => "each end",
            (Form::Bar, true) => "the ends",
            (_, false) => "each edge",
            (_, true) => "the ends of the length, then of the width",
        };
        self.out += &format!("Trim {margins} from {edges}, the cut included.\n");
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
        let has_defects = !self.job.order.sheets()[self.batch.size].defects().is_empty();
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
        self.out += &format!("{} ({}){each}: {how}\n", capitalised(name), self.size(panels));
        for alike in Vec::from_iter(
            inside
                .chunk_by(|a, b| a.run.size == b.run.size && self.is_head(*a) == self.is_head(*b)),
        ) {
            let parts = Vec::from_iter(alike.iter().map(|&own| self.freed(own, path)));
            self.setting(alike, &parts.join(", "));
        }
        if let Some(offcut) = self.offcuts_of(panels) {
            self.out += &format!("  Keep the rest: {offcut}\n");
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
        let (size, count, cuts) = (
            self.job.reading(alike[0].run.size),
            alike.iter().map(|own| own.run.count).sum::<u64>(),
            alike.iter().map(|own| own.cuts()).sum::<u64>(),
        );
        let set = if self.is_head(alike[0]) { "Head cut: set" } else { "Set" };
        let times = if cuts == 1 { "once".to_owned() } else { format!("{cuts} times") };
        self.out += &match cuts {
            0 => format!("  The rest is {size}: {parts}\n"),
            _ if cuts < count => {
                format!("  {set} {size}, cut {times}, and the rest is the same: {parts}\n")
            }
            _ => format!("  {set} {size}, cut {times}: {parts}\n"),
        };
    }

    /// What a run is called as it comes off. Pieces that are still too large are noted for trimming.
    fn freed(&mut self, panels: PanelRun, path: &[Run]) -> String {
        let count = panels.run.count;
        if !panels.has_pieces() {
            return format!(
                "{count} x {}",
                self.offcuts_of(panels).unwrap_or_else(|| "waste".to_owned())
            );
        }
        let Some((item, piece)) = piece_of(panels).filter(|_| panels.stage > 1) else {
            let own = title(&[path, &[panels.run]].concat(), panels.group.is_some());
            return own.split(" of ").next().unwrap_or(&own).to_owned();
        };
        let Holds::Piece { length, rotated, .. } = piece.holds else { return String::new() };
        let side = if piece.stage == panels.stage { length } else { piece.run.size };
        if side < panels.along.1 {
            let key = (
                item,
                (panels.direction == Direction::Length) != rotated,
                panels.along.1,
                self.offcuts_of(panels).unwrap_or_default(),
            );
            *self.trims.entry(side).or_default().entry(key).or_default() += panels.copies();
        }
        let marks = [(rotated, "turned"), (side < panels.along.1, "to trim")]
            .into_iter()
            .filter(|own| own.0);
        let marks: String = marks.map(|own| format!(", {}", own.1)).collect();
        format!(
            "{count} x {} ({}{marks})",
            self.job.numbered(item, NAME_CHARACTERS),
            self.job.size_of(item)
        )
    }

    fn go_into(&mut self, panels: PanelRun, path: &[Run]) {
        if panels.has_pieces() && (panels.stage == 1 || piece_of(panels).is_none()) {
            let path = [path, &[panels.run]].concat();
            self.divide(panels, &title(&path, panels.group.is_some()), &path);
        }
    }

    /// A group's strips are crosscut together, and then each has its cells.
    fn divide_group(&mut self, group: u32, strips: &[PanelRun]) {
        let mut all = strips[0].run;
        all.count = strips.iter().map(|own| own.run.count).sum();
        let together = if all.count > 1 { " together" } else { "" };
        self.out += &format!(
            "Group {}, {}{together}: {}\n",
            group + 1,
            title(&[all], false),
            verb(strips[0].direction.other())
        );
        for alike in Vec::from_iter(strips[0].inside()).chunk_by(|a, b| a.run.size == b.run.size) {
            let mut cells = alike[0].run;
            cells.count = alike.iter().map(|own| own.run.count).sum();
            self.setting(
                alike,
                &format!("cell{} {}", if cells.count > 1 { "s" } else { "" }, numbers(cells)),
            );
        }
        for &own in strips {
            let cells = Vec::from_iter(own.inside().map(|cells| self.freed(cells, &[own.run])));
            let rest = self
                .offcuts_of(own)
                .map_or_else(String::new, |own| format!("; keep the rest: {own}"));
            self.out += &format!(
                "  From {}{}, in order: {}{rest}\n",
                if own.run.count > 1 { "each of " } else { "" },
                title(&[own.run], false),
                cells.join(", ")
            );
        }
        strips
            .iter()
            .for_each(|&own| own.inside().for_each(|cells| self.go_into(cells, &[own.run])));
    }

    /// The last step, with the largest setting first.
    fn trim(&mut self) {
        let job = self.job;
        self.out += if self.trims.is_empty() { "" } else { "Parts to trim:\n" };
        for (&size, all) in self.trims.iter().rev() {
            let part = |((item, is_length, from, offcut), count): (&Trim, &u64)| {
                let (side, keep) = (
                    if *is_length { "long" } else { "wide" },
                    if offcut.is_empty() { "" } else { ", and keep " },
                );
                format!(
                    "{count} x {} (now {} {side}){keep}{offcut}",
                    job.numbered(*item, NAME_CHARACTERS),
                    job.reading(*from)
                )
            };
            self.out += &format!(
                "  Set {}: {}\n",
                job.reading(size),
                Vec::from_iter(all.iter().map(part)).join(", ")
            );
        }
    }
}
