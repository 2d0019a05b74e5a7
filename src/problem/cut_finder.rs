//! Finds the cuts that free pieces with coordinates. It shares no code with the search.
//!
//! Each stage makes every cut that it can. That loses nothing, since whatever cuts part some pieces also part any subset
//! of them, in no more stages. Only a T-shape's head and the least width of a strip make a stage leave cuts out.

use super::band::{Band, Interval, Located};
use super::{Direction, Panel, Pattern, Rules};

/// A rectangle that is to be cut.
#[derive(Clone, Copy)]
struct Room {
    /// The next cuts run in this direction, and are of this stage, from 1.
    direction: Direction,
    stage: usize,
    along: Interval,
    across: Interval,
    /// Whether the stage before has parted none of its pieces.
    is_undivided: bool,
}

/// The panel that starts with some band.
struct Choice {
    start: u64,
    panel: Panel,
    /// The first band after it.
    next: usize,
}

pub(super) struct CutFinder<'a> {
    pub rules: &'a Rules,
    pub most_stages: usize,
}

impl CutFinder<'_> {
    /// The tree of cuts, without the gaps between its panels; or some pieces that no cuts part. The pieces must lie
    /// within `x` and `y`.
    pub fn pattern(
        &self,
        pieces: &[Located],
        [x, y]: [Interval; 2],
        direction: Direction,
    ) -> Result<Pattern, Vec<Located>> {
        let mut bands = Band::all_of(pieces, direction, self.rules.kerf);
        if let Some(most) = self.rules.pattern_type.groups() {
            let strips = self.groups(&bands, direction, most).ok_or_else(|| pieces.to_vec())?;
            return Ok(Pattern::of(direction, strips));
        }
        let has_stacks = |band: &Band| self.cells(band, &band.pieces, direction).is_none();
        if self.rules.pattern_type.has_head()
            && let Some(first) = bands.iter().position(has_stacks)
        {
            let head = first..=bands.iter().rposition(has_stacks).unwrap_or(first);
            let joined = Band::joined(&bands[head.clone()]);
            bands.splice(head, [joined]);
        }
        let (along, across) = direction.orient(x, y);
        let sheet = Room { direction, stage: 1, along, across, is_undivided: false };
        Ok(Pattern::of(direction, self.panels(&bands, sheet)?))
    }

    /// The strips in groups, if there are few enough. Each takes all the strips that it can, as part of a grid is one too.
    fn groups(&self, bands: &[Band], direction: Direction, most: usize) -> Option<Vec<Panel>> {
        let grid = |bands: &[Band]| {
            let pieces = Band::joined(bands).pieces;
            let strip = |band: &Band| {
                Some(Panel::of(band.extent.size(), 1, self.cells(band, &pieces, direction)?))
            };
            bands.iter().map(strip).collect::<Option<Vec<_>>>()
        };
        let mut strips = Vec::new();
        for group in (0..).take(most) {
            let rest = &bands[strips.len()..];
            let counts = Vec::from_iter(1..=rest.len());
            let count = counts.partition_point(|&count| grid(&rest[..count]).is_some());
            if count == 0 {
                break;
            }
            let grouped = |strip| Panel { group: Some(group), ..strip };
            strips.extend(grid(&rest[..count])?.into_iter().map(grouped));
        }
        (strips.len() == bands.len()).then_some(strips)
    }

    /// A strip's cells, where it is crosscut as one with all the `pieces`. `None` if a cell has several, or if its piece
    /// needs trimming in an exact pattern.
    fn cells(&self, strip: &Band, pieces: &[Located], direction: Direction) -> Option<Vec<Panel>> {
        let cell = |column: Band| {
            let is_inside = |piece: &&Located| piece.across(direction).is_near(strip.extent, 0);
            let inside = Vec::from_iter(column.pieces.iter().filter(is_inside));
            let fills = |piece: &&Located| {
                direction.orient(piece.x, piece.y) == (column.extent, strip.extent)
            };
            let is_valid = inside.len() < 2 && (!self.rules.is_exact() || inside.iter().all(fills));
            let row = inside.iter().map(|piece| piece.piece);
            is_valid.then(|| Panel::row(column.extent.size(), 1, row))
        };
        Band::all_of(pieces, direction.other(), self.rules.kerf).into_iter().map(cell).collect()
    }

    /// One stage. From the last band back, it finds for each the panel that starts with it, lets the later bands be cut,
    /// and leaves the earlier ones the most room.
    fn panels(&self, bands: &[Band], room: Room) -> Result<Vec<Panel>, Vec<Located>> {
        let least = if room.stage == 1 { self.rules.min_strip } else { 0 };
        let mut choices = Vec::from_iter(bands.iter().map(|_| None::<Choice>));
        for first in (0..bands.len()).rev() {
            for next in first + 1..=bands.len() {
                let end = match choices.get(next) {
                    None => room.across.end,
                    Some(Some(later)) => later.start - self.rules.kerf,
                    Some(None) => continue,
                };
                let band = Band::joined(&bands[first..next]);
                let is_latest = |place: &Interval| {
                    choices[first].as_ref().is_none_or(|other| other.start < place.start)
                };
                let place = self.place(&band, bands[..first].last(), end, room).filter(is_latest);
                if let Some(place) = place {
                    match self.panel(&band, place, next - first == bands.len(), room) {
                        Ok(panel) => {
                            let panel = Panel { size: panel.size.max(least), ..panel };
                            choices[first] = Some(Choice { start: place.start, panel, next });
                        }
                        // An earlier band may still take in a part of these.
                        Err(_) if least > 0 => break,
                        Err(stuck) => return Err(stuck),
                    }
                }
                if band.extent.size() >= least {
                    break;
                }
            }
        }
        let mut panels = Vec::new();
        let mut first = 0;
        while first < bands.len() {
            let choice = choices[first].take().ok_or_else(|| Band::joined(bands).pieces)?;
            panels.push(choice.panel);
            first = choice.next;
        }
        Ok(panels)
    }

    /// Where the panel of a band can lie, after the band `before` and up to `limit`, and as late as it can. A side needs
    /// trying only where some rule just holds.
    fn place(
        &self,
        band: &Band,
        before: Option<&Band>,
        limit: u64,
        room: Room,
    ) -> Option<Interval> {
        let Rules { kerf, min_strip, max_strip, .. } = *self.rules;
        let (least, most) = if room.stage == 1 { (min_strip, max_strip) } else { (0, None) };
        let slack = self.rules.least_slack();
        let earliest = before.map_or(room.across.start, |before| before.extent.end + kerf);
        let can_start = |&start: &u64| {
            (earliest..=band.extent.start).contains(&start)
                && self.is_clear(start, &band.pieces, room.direction)
                && match before {
                    Some(before) => self.is_clear(start - kerf, &before.pieces, room.direction),
                    None => !self.is_sliver(start - earliest),
                }
        };
        let with_an_end = |start: u64| {
            let can_end = |&end: &u64| {
                (band.extent.end..=limit).contains(&end)
                    && (least..=most.unwrap_or(u64::MAX)).contains(&(end - start))
                    && !self.is_sliver(limit - end)
                    && self.is_clear(end, &band.pieces, room.direction)
            };
            let ends = [band.extent.end, band.extent.end + slack, start + least, limit];
            ends.into_iter().find(can_end).map(|end| Interval { start, end })
        };
        let latest = [band.extent.start, limit.saturating_sub(least)];
        let starts = latest.into_iter().flat_map(|start| [start, start.saturating_sub(slack)]);
        let starts = starts.chain([earliest]).filter(can_start);
        starts.filter_map(with_an_end).max_by_key(|place| place.start)
    }

    /// Cuts up the panel that has this `place` in a room. It is as wide as its band.
    fn panel(
        &self,
        band: &Band,
        place: Interval,
        is_undivided: bool,
        room: Room,
    ) -> Result<Panel, Vec<Located>> {
        let size = band.extent.size();
        if let [only] = band.pieces[..] {
            let (along, across) = room.direction.orient(only.x, only.y);
            let trims = [(room.along, along), (place, across)]
                .map(|(outer, inner)| [inner.start - outer.start, outer.end - inner.end]);
            return match trims.as_flattened().iter().any(|&trim| self.is_sliver(trim)) {
                true => Err(vec![only]),
                false => Ok(Panel::row(size, 1, [only.piece])),
            };
        }
        if room.stage == self.most_stages || (is_undivided && room.is_undivided) {
            return Err(band.pieces.clone());
        }
        let direction = room.direction.other();
        let inside = Room {
            direction,
            stage: room.stage + 1,
            along: place,
            across: room.along,
            is_undivided,
        };
        let panels =
            self.panels(&Band::all_of(&band.pieces, direction, self.rules.kerf), inside)?;
        Ok(match panels.len() == band.pieces.len() {
            true => Panel::row(size, 1, panels.iter().map(|panel| panel.pieces[0])),
            false => Panel::of(size, 1, panels),
        })
    }

    /// Whether a cut would free less than the least waste from so much room.
    fn is_sliver(&self, room: u64) -> bool {
        (1..self.rules.least_slack()).contains(&room)
    }

    /// Whether an `edge` in this direction leaves no sliver beside the pieces. One that lies behind another does not count.
    pub fn is_clear(&self, edge: u64, pieces: &[Located], direction: Direction) -> bool {
        let distances = pieces.iter().map(|piece| {
            let Interval { start, end } = piece.across(direction);
            let [one, other] = [start.abs_diff(edge), end.abs_diff(edge)];
            Interval { start: one.min(other), end: one.max(other) }
        });
        let behind = distances.clone().map(|distance| distance.end).min().unwrap_or(0);
        distances.into_iter().all(|near| near.start >= behind || !self.is_sliver(near.start))
    }
}
