//! Lays a tight cut tree out on a [`Site`]. Panels keep their order. One that would leave a sliver beside its
//! contents gets wider, and one whose pieces would lie on a defect moves on, behind a gap. All sizes have the kerf.

use std::ops::Range;

use super::{Direction, Fit, Panel, Pattern, Pieces, Site, Sizes};

/// After so many rounds of dropping pieces, each drops twice as many.
const ROUNDS_PER_DOUBLING: u32 = 8;

/// What a sheet is like, beside its site.
#[derive(Clone, Copy)]
pub struct Frame {
    pub direction: Direction,
    /// Along the strips and across them.
    pub length: u32,
    pub width: u32,
    /// Whether a strip may be wider than all of its contents, to be the least.
    pub widens: bool,
    /// Whether a stack may have gaps, which takes a fourth stage.
    has_inner_gaps: bool,
}

impl Frame {
    pub fn new(sizes: &Sizes, direction: Direction) -> Self {
        let (length, width) = direction.orient(sizes.length, sizes.width);
        let all_have_stacks =
            sizes.pattern_type.most_stages() > 2 && !sizes.pattern_type.has_head();
        let widens = !sizes.exact || all_have_stacks;
        Self {
            direction,
            length,
            width,
            widens,
            has_inner_gaps: !sizes.pattern_type.limits_stages(),
        }
    }
}

/// Equal panels or pieces. Node 0 is the sheet, which is no one's child, so 0 also ends a list.
#[derive(Clone, Copy, Default)]
pub struct Node {
    /// Along its parent, and across that.
    pub size: u64,
    pub extent: u64,
    pub repeat: u64,
    pub piece: Option<Pieces>,
    /// Its place among its parent's children.
    pub rank: u8,
    pub first: u32,
    pub next: u32,
}

/// A parent comes before its children.
#[derive(Clone, Default)]
pub struct Arrangement {
    nodes: Vec<Node>,
}

impl Arrangement {
    #[inline]
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.nodes.push(Node::default());
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Adds a child after those of no higher rank, and returns its number.
    #[inline]
    pub fn add(&mut self, parent: u32, node: Node) -> u32 {
        let (number, mut before, mut next) =
            (self.nodes.len() as u32, 0, self.nodes[parent as usize].first);
        while next != 0 && self.nodes[next as usize].rank <= node.rank {
            (before, next) = (next, self.nodes[next as usize].next);
        }
        self.link(parent, before, number);
        self.nodes.push(Node { next, ..node });
        number
    }

    #[inline]
    fn link(&mut self, parent: u32, before: u32, child: u32) {
        match before {
            0 => self.nodes[parent as usize].first = child,
            _ => self.nodes[before as usize].next = child,
        }
    }

    /// Adds what a panel holds, which follows each other in `direction`. Gaps are left out.
    fn add_contents(
        &mut self,
        parent: u32,
        (panels, row): (&[Panel], &[Pieces]),
        direction: Direction,
        fit: Fit,
    ) {
        let mut before = 0;
        let mut append = |tree: &mut Self, node: Node| {
            let number = tree.nodes.len() as u32;
            tree.link(parent, std::mem::replace(&mut before, number), number);
            tree.nodes.push(node);
            number
        };
        for lot in row.iter().filter(|_| panels.is_empty()) {
            let ((along, across), piece) = (fit.sides(lot, direction), Some(*lot));
            append(
                self,
                Node {
                    size: along + fit.kerf,
                    extent: across + fit.kerf,
                    repeat: lot.count(),
                    piece,
                    ..Node::default()
                },
            );
        }
        for panel in panels.iter().filter(|panel| panel.piece_count() > 0) {
            let number = append(self, Node { repeat: panel.repeat, ..Node::default() });
            self.add_contents(number, (&panel.panels, &panel.pieces), direction.other(), fit);
        }
    }

    fn children(&self, parent: usize) -> impl Iterator<Item = (usize, &Node)> {
        let some = |at: u32| (at != 0).then(|| (at as usize, &self.nodes[at as usize]));
        std::iter::successors(some(self.nodes[parent].first), move |(_, child)| some(child.next))
            .filter(|(_, node)| node.repeat > 0)
    }

    /// The least size, from `least` on, that leaves no sliver beside any child.
    fn size_for(&self, parent: usize, least: u64, site: &Site) -> u64 {
        let extents = || self.children(parent).map(|(_, child)| child.extent);
        let longest = extents().fold(0, u64::max);
        let size = longest.max(least);
        if extents().all(|extent| site.allows_slack(size - extent)) {
            size
        } else {
            longest + site.least_slack
        }
    }

    /// Gives every panel its size, from the inside.
    fn measure(&mut self, site: &Site, frame: Frame) {
        for at in (1..self.nodes.len()).rev() {
            if self.nodes[at].piece.is_none() {
                let extent = self.children(at).map(|(_, child)| child.size * child.repeat).sum();
                let (size, node) = (self.size_for(at, 0, site), &mut self.nodes[at]);
                (node.size, node.extent, node.repeat) =
                    (size, extent, if extent > 0 { node.repeat } else { 0 });
            }
        }
        let mut strip = self.nodes[0].first as usize;
        while strip != 0 && frame.widens {
            self.nodes[strip].size = self.size_for(strip, site.strips.0.into(), site);
            strip = self.nodes[strip].next as usize;
        }
        if site.least_slack > 0 && site.defects.is_empty() {
            self.take_in_sliver(0, (frame.width.into(), site.strips.1.into()), site);
            let mut strip = self.nodes[0].first as usize;
            while strip != 0 {
                self.nodes[strip].extent +=
                    self.take_in_sliver(strip, (frame.length.into(), u64::MAX), site);
                strip = self.nodes[strip].next as usize;
            }
        }
    }

    /// If a parent's children leave a sliver of its `room`, one of them gets that much larger, up to `greatest`.
    /// Only one that has waste beside all of its contents can. Returns what it has grown by.
    fn take_in_sliver(&mut self, parent: usize, (room, greatest): (u64, u64), site: &Site) -> u64 {
        let sliver = room.saturating_sub(
            self.children(parent).map(|(_, child)| child.size * child.repeat).sum(),
        );
        let can_grow = |&(at, child): &(usize, &Node)| {
            child.piece.is_none()
                && child.repeat == 1
                && child.size + sliver <= greatest
                && self.children(at).all(|(_, inner)| inner.extent < child.size)
        };
        let found = self.children(parent).take_while(|_| !site.allows_slack(sliver)).find(can_grow);
        let Some((at, _)) = found else { return 0 };
        self.nodes[at].size += sliver;
        sliver
    }

    /// Whether all of it can be cut. If so, `strips` gets it.
    pub fn fits(
        &mut self,
        site: &Site,
        frame: Frame,
        strips: Option<(&mut Vec<Panel>, u64)>,
    ) -> bool {
        self.measure(site, frame);
        let (widths, kerf) = (
            u64::from(site.strips.0)..=site.strips.1.into(),
            strips.as_ref().map_or(0, |&(_, kerf)| kerf),
        );
        let (along, across) = (0..frame.width.into(), 0..frame.length.into());
        let laying = Laying { tree: self, site, frame, kerf };
        self.children(0).all(|(_, strip)| widths.contains(&strip.size))
            && laying.fill(
                (0, 0),
                frame.direction.other(),
                along,
                across,
                strips.map(|(panels, _)| panels),
            )
    }

    /// Drops up to `count` copies of what keeps the measured tree from fitting: in each strip that is at fault
    /// by itself, or else of the last strip.
    fn drop_offenders(&mut self, site: &Site, frame: Frame, count: u64) {
        let offender = |(at, strip): (usize, &Node)| {
            let slack = u64::from(frame.length).checked_sub(strip.extent);
            if strip.size > site.strips.1.min(frame.width).into() {
                self.children(at)
                    .max_by_key(|(_, child)| child.extent)
                    .map(|(stack, _)| self.children(stack).last().map_or(stack, |(piece, _)| piece))
            } else if strip.size < site.strips.0.into() {
                Some(at)
            } else {
                self.children(at)
                    .last()
                    .map(|(offender, _)| offender)
                    .filter(|_| !slack.is_some_and(|slack| site.allows_slack(slack)))
            }
        };
        let mut offenders = Vec::from_iter(self.children(0).filter_map(offender));
        if offenders.is_empty()
            && let Some((last, _)) = self.children(0).last()
        {
            // A strip that is alone loses its stacks one by one, as it may fit beside a defect.
            let is_alone = self.children(0).map(|(_, strip)| strip.repeat).sum::<u64>() == 1;
            let last_stack = self.children(last).last().map(|(stack, _)| stack);
            offenders.extend(if is_alone { last_stack } else { Some(last) });
        }
        for at in offenders {
            self.nodes[at].repeat = self.nodes[at].repeat.saturating_sub(count);
        }
    }
}

/// As much of a pattern as can be cut on the site of `sizes`, in its order.
pub fn arranged(pattern: &Pattern, sizes: &Sizes, fit: Fit) -> Pattern {
    let Some(site) = &sizes.site else { return pattern.clone() };
    let (frame, mut tree, mut strips) =
        (Frame::new(sizes, pattern.first_cut()), Arrangement::default(), Vec::new());
    tree.clear();
    tree.add_contents(0, (&pattern.panels, &[]), frame.direction.other(), fit);
    for round in 0.. {
        if tree.fits(site, frame, Some((&mut strips, fit.kerf))) {
            break;
        }
        strips.clear();
        tree.drop_offenders(site, frame, 2_u64.saturating_pow(round / ROUNDS_PER_DOUBLING));
    }
    Pattern::of(frame.direction, strips)
}

struct Laying<'a> {
    tree: &'a Arrangement,
    site: &'a Site,
    frame: Frame,
    kerf: u64,
}

impl Laying<'_> {
    /// Lays the children of a node at some depth along a span in `direction`, each as early as it can lie.
    fn fill(
        &self,
        (parent, depth): (usize, usize),
        direction: Direction,
        along: Range<u64>,
        across: Range<u64>,
        mut out: Option<&mut Vec<Panel>>,
    ) -> bool {
        let mut end = along.start;
        for (at, child) in self.tree.children(parent) {
            let Some(slack) = (across.end - across.start).checked_sub(child.extent) else {
                return false;
            };
            let reach =
                if child.piece.is_some() { across.start + child.extent } else { across.end };
            let (mut left, mut start) = (child.repeat, end);
            while left > 0 {
                if start + left * child.size > along.end || !self.site.allows_slack(slack) {
                    return false;
                }
                let ahead = self.site.defects.iter().map(|(x, y)| direction.orient(x, y));
                let ahead = ahead.filter(|(on, off)| {
                    on.end > start && off.start < reach && off.end > across.start
                });
                let ahead = ahead.map(|(on, _)| on);
                let clear = ahead
                    .clone()
                    .map(|span| span.start.saturating_sub(start) / child.size)
                    .fold(left, u64::min);
                let mut inside = Vec::new();
                let is_laid = match child.piece {
                    Some(_) => clear > 0,
                    None if clear > 0 && out.is_none() => true,
                    None => {
                        let inside = out.is_some().then_some(&mut inside);
                        self.fill(
                            (at, depth + 1),
                            direction.other(),
                            across.clone(),
                            start..start + child.size,
                            inside,
                        )
                    }
                };
                if is_laid {
                    if let Some(out) = &mut out {
                        out.extend(
                            (start > end).then(|| Panel::row(start - end - self.kerf, 1, [])),
                        );
                        self.emit(child, clear.max(1), inside, out);
                    }
                    (left, start) = (left - clear.max(1), start + clear.max(1) * child.size);
                    end = start;
                } else {
                    let past = ahead
                        .filter(|span| span.start < start + child.size)
                        .map(|span| span.end)
                        .min();
                    let Some(past) = past.filter(|_| depth < 2 || self.frame.has_inner_gaps) else {
                        return false;
                    };
                    start = past.max(end + self.site.least_gap);
                }
            }
        }
        end == along.start || self.site.allows_slack(along.end - end)
    }

    /// Adds copies of a node to its parent's panels. Where each panel `inside` is just a piece, they form a row.
    fn emit(&self, node: &Node, copies: u64, inside: Vec<Panel>, out: &mut Vec<Panel>) {
        let size = node.size - self.kerf;
        let panel = match node.piece {
            Some(lot) => Panel::row(size, copies, [Pieces::new(lot.item(), 1, lot.rotated())]),
            None if inside.iter().all(Panel::is_piece) => {
                Panel::row(size, copies, Panel::of(size, copies, inside).pieces)
            }
            None => Panel::of(size, copies, inside),
        };
        match out.last_mut() {
            Some(last) if last.is_like(&panel) => last.repeat += copies,
            _ => out.push(panel),
        }
    }
}
