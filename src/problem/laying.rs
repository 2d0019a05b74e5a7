//! Lays an [`Arrangement`] out between the defects of its sheet, and drops pieces until that succeeds.
//!
//! Each panel lies as early as it can. One whose pieces would lie on a defect moves on, behind a gap.

use std::ops::Range;

use smallvec::SmallVec;

use super::arrangement::{Arrangement, Frame, SHEET, TreeNode};
use super::{Constraints, Direction, Fit, Panel, Pattern, Pieces, Rectangle, Sizes};

/// A layout gives up after this many moves past a defect, for each defect of the sheet. Without a limit, the moves of
/// nested panels would multiply.
const MOVES_PER_DEFECT: usize = 24;
/// One look at a defect takes this much work.
const LOOK_WORK: usize = 3;
/// One move takes this much work.
const MOVE_WORK: usize = 40;
/// After this many rounds of dropping pieces, each round drops twice as many.
const ROUNDS_PER_DOUBLING: u32 = 8;
/// A strip that a defect has pushed away loses a stack, unless that would cost more than this many copies of it.
const MOST_THINNED_COPIES: u64 = 4;

/// The panels that a layout writes, and the kerf that their sizes are without.
pub struct Output<'a> {
    pub panels: &'a mut Vec<Panel>,
    pub kerf: u64,
}

impl Arrangement {
    /// Whether all of it can be cut. If so, `output` gets its strips.
    pub fn fits(
        &mut self,
        constraints: &Constraints,
        frame: Frame,
        output: Option<Output>,
    ) -> bool {
        self.lay(constraints, frame, output).is_ok()
    }

    /// On failure, returns the strip that has had to move furthest, if any has.
    fn lay(
        &mut self,
        constraints: &Constraints,
        frame: Frame,
        output: Option<Output>,
    ) -> Result<(), Option<usize>> {
        self.measure(constraints, frame);
        if !self.children(SHEET).all(|(_, strip)| constraints.strips.allow(strip.size)) {
            return Err(None);
        }
        let mut laying = Laying {
            tree: self,
            constraints,
            frame,
            moves_left: MOVES_PER_DEFECT * constraints.defects.len(),
            furthest_move: 0,
            pushed_strip: None,
            work: 0,
        };
        let room = Room {
            depth: 0,
            direction: frame.direction.other(),
            along: 0..frame.width.into(),
            across: 0..frame.length.into(),
        };
        let defects: Defects = constraints.defects.iter().collect();
        let is_laid = laying.fill(SHEET, &room, &defects, output);
        let Laying { pushed_strip, work, .. } = laying;
        self.work += work;
        if is_laid { Ok(()) } else { Err(pushed_strip) }
    }

    /// What keeps a measured strip from being cut even on a sheet of its own, if anything.
    fn offender_in(&self, strip: usize, constraints: &Constraints, frame: Frame) -> Option<usize> {
        let TreeNode { size, extent, .. } = self.nodes[strip];
        let slack = u64::from(frame.length).checked_sub(extent);
        if size > constraints.strips.greatest.min(frame.width).into() {
            let (widest, _) = self.children(strip).max_by_key(|(_, stack)| stack.extent)?;
            Some(self.last_child(widest).unwrap_or(widest))
        } else if size < constraints.strips.least.into() {
            Some(strip)
        } else {
            self.last_child(strip)
                .filter(|_| !slack.is_some_and(|slack| constraints.allows_slack(slack)))
        }
    }

    fn last_child(&self, parent: usize) -> Option<usize> {
        self.children(parent).last().map(|(child, _)| child)
    }

    /// What to drop where the strips fit one by one, but not together. `pushed` is the one that has moved furthest.
    fn victim(&self, pushed: Option<usize>) -> Option<usize> {
        if let Some(strip) = pushed.filter(|&at| self.nodes[at].repeat <= MOST_THINNED_COPIES) {
            // With a stack less, the others may pass the defect within the strip.
            let area = |(_, stack): &(usize, &TreeNode)| stack.size * stack.extent;
            return self.children(strip).min_by_key(area).map(|(stack, _)| stack);
        }
        let last = self.last_child(SHEET)?;
        let is_alone = self.children(SHEET).map(|(_, strip)| strip.repeat).sum::<u64>() == 1;
        if is_alone { self.last_child(last) } else { Some(last) }
    }
}

/// As much of a pattern as can be cut under the placement constraints of `sizes`, in its order.
pub fn arranged(pattern: &Pattern, sizes: &Sizes, fit: Fit) -> Pattern {
    let Some(constraints) = &sizes.constraints else { return pattern.clone() };
    let frame = Frame::new(sizes, pattern.first_cut());
    let mut tree = Arrangement::of(pattern, fit);
    let mut strips = Vec::new();
    for round in 0.. {
        let output = Output { panels: &mut strips, kerf: fit.kerf };
        let Err(pushed) = tree.lay(constraints, frame, Some(output)) else { break };
        strips.clear();
        let offender = |(strip, _)| tree.offender_in(strip, constraints, frame);
        let mut dropped = Vec::from_iter(tree.children(SHEET).filter_map(offender));
        if dropped.is_empty() {
            dropped.extend(tree.victim(pushed));
        }
        for node in dropped {
            let repeat = &mut tree.nodes[node].repeat;
            *repeat = repeat.saturating_sub(2_u64.saturating_pow(round / ROUNDS_PER_DOUBLING));
        }
    }
    Pattern::of(frame.direction, strips)
}

type Defects<'a> = SmallVec<[&'a Rectangle; 8]>;

/// The inside of a panel.
struct Room {
    /// It is 0 for the sheet, 1 for a strip and 2 for a stack.
    depth: usize,
    /// The side along which its contents follow each other.
    direction: Direction,
    along: Range<u64>,
    across: Range<u64>,
}

impl Room {
    /// Where a defect lies along the room.
    fn span_of<'a>(&self, defect: &'a Rectangle) -> &'a Range<u64> {
        let (along, _) = defect.spans(self.direction);
        along
    }
}

struct Laying<'a> {
    tree: &'a Arrangement,
    constraints: &'a Constraints,
    frame: Frame,
    moves_left: usize,
    /// The longest way that a strip has moved, and that strip.
    furthest_move: u64,
    pushed_strip: Option<usize>,
    work: usize,
}

impl Laying<'_> {
    /// Lays the children of a node in its room. Only these `defects` reach into that.
    fn fill(
        &mut self,
        parent: usize,
        room: &Room,
        defects: &[&Rectangle],
        mut output: Option<Output>,
    ) -> bool {
        let mut end = room.along.start;
        for (number, child) in self.tree.children(parent) {
            let slack = (room.across.end - room.across.start).checked_sub(child.extent);
            if !slack.is_some_and(|slack| self.constraints.allows_slack(slack)) {
                return false;
            }
            let mut left = child.repeat;
            let mut start = end;
            while left > 0 {
                if start + left * child.size > room.along.end {
                    return false;
                }
                let (met, clear) = self.defects_met(child, start, room, defects);
                let copies = clear.clamp(1, left);
                let mut inside = Vec::new();
                let is_laid = match child.piece {
                    Some(_) => met.is_empty(),
                    None if met.is_empty() && output.is_none() => true,
                    None => {
                        let inner = Room {
                            depth: room.depth + 1,
                            direction: room.direction.other(),
                            along: room.across.clone(),
                            across: start..start + child.size,
                        };
                        let kerf = output.as_ref().map(|output| output.kerf);
                        self.fill(
                            number,
                            &inner,
                            &met,
                            kerf.map(|kerf| Output { panels: &mut inside, kerf }),
                        )
                    }
                };
                if is_laid {
                    if let Some(output) = &mut output {
                        output.add(start - end, child, copies, inside);
                    }
                    left -= copies;
                    start += copies * child.size;
                    end = start;
                    continue;
                }
                let past = met.iter().map(|defect| room.span_of(defect).end).min();
                let may_move = (room.depth < 2 || self.frame.has_inner_gaps) && self.moves_left > 0;
                let Some(past) = past.filter(|_| may_move) else { return false };
                self.moves_left -= 1;
                self.work += MOVE_WORK;
                start = past.max(end + self.constraints.least_gap);
                if room.depth == 0 && start - end > self.furthest_move {
                    self.furthest_move = start - end;
                    self.pushed_strip = Some(number);
                }
            }
        }
        end == room.along.start || self.constraints.allows_slack(room.along.end - end)
    }

    /// The defects that one copy of a child meets at `start`, and how many copies from there meet none.
    fn defects_met<'d>(
        &mut self,
        child: &TreeNode,
        start: u64,
        room: &Room,
        defects: &[&'d Rectangle],
    ) -> (Defects<'d>, u64) {
        self.work += LOOK_WORK * defects.len();
        let reach =
            if child.piece.is_some() { room.across.start + child.extent } else { room.across.end };
        let mut met = Defects::new();
        let mut free_length = u64::MAX;
        for &defect in defects {
            let (along, across) = defect.spans(room.direction);
            if along.end > start && across.start < reach {
                free_length = free_length.min(along.start.saturating_sub(start));
                met.extend((along.start < start + child.size).then_some(defect));
            }
        }
        (met, free_length / child.size)
    }
}

impl Output<'_> {
    /// Adds copies of a node after a `gap`. Where each panel `inside` is just a piece, those form a row.
    fn add(&mut self, gap: u64, node: &TreeNode, copies: u64, inside: Vec<Panel>) {
        if gap > 0 {
            self.panels.push(Panel::row(gap - self.kerf, 1, []));
        }
        let size = node.size - self.kerf;
        let panel = match node.piece {
            Some(lot) => Panel::row(size, copies, [Pieces::new(lot.item(), 1, lot.rotated())]),
            None if inside.iter().all(Panel::is_piece) => {
                Panel::row(size, copies, Panel::of(size, copies, inside).pieces)
            }
            None => Panel::of(size, copies, inside),
        };
        match self.panels.last_mut() {
            Some(last) if last.is_like(&panel) => last.repeat += copies,
            _ => self.panels.push(panel),
        }
    }
}
