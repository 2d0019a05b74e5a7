//! Tells which item each piece of a table is: by its number, by its name, or by its size.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use twocut_problem::{Interval, Item, Located, Matches, Pieces};

use crate::read::piece_table::{ListedPiece, ListedSheet};
use crate::{Job, Ratio, Refusal, quoted, refusal};

/// The job's items by their sizes.
pub(crate) struct ItemsBySize<'a> {
    job: &'a Job,
    /// The key is the shorter side and the longer one, and on a bar the shorter counts as 0. The items of a size come by
    /// falling value.
    by_size: BTreeMap<[u64; 2], Vec<usize>>,
}

/// A piece that may be one of several items.
struct AmbiguousPiece {
    sheet: usize,
    position: usize,
}

impl<'a> ItemsBySize<'a> {
    pub fn new(job: &'a Job) -> Self {
        let mut numbered = Vec::from_iter(job.order.items().iter().enumerate());
        numbered.sort_by_key(|(_, item)| Reverse(item.value()));
        let mut by_size = BTreeMap::<_, Vec<_>>::new();
        for (number, item) in numbered {
            let width = if job.on_bars[number] { 0 } else { item.width() };
            by_size.entry(sorted([item.length(), width])).or_default().push(number);
        }
        Self { job, by_size }
    }

    fn item(&self, number: usize) -> &'a Item {
        &self.job.order.items()[number]
    }

    /// A size that has too many steps to count fits no sheet, and stays that way.
    fn steps(&self, sizes: [Ratio; 2]) -> [u64; 2] {
        sizes.map(|size| self.job.sizes.nearly_steps(size).unwrap_or(u64::MAX))
    }

    /// The items that a piece can be. A name that no item of its size has is passed over.
    fn candidates(&self, piece: &ListedPiece) -> Vec<usize> {
        let [length, width] = self.steps(piece.sides);
        let sizes = BTreeSet::from([sorted([length, width]), [0, length]]);
        let of_each_size = sizes.iter().filter_map(|size| self.by_size.get(size));
        let mut items = Vec::from_iter(of_each_size.flatten().copied());
        let has_the_name = |&number: &usize| self.item(number).name() == Some(&piece.name);
        match piece.item {
            Some(given) if items.contains(&given) => return vec![given],
            _ if items.iter().any(has_the_name) => items.retain(has_the_name),
            Some(_) => items.clear(),
            None => {}
        }
        items
    }

    /// The material of a sheet: the one that has an item for each piece, or of several such the one that the table names.
    /// The outer `None` means that no material has, and the inner one is that of items without a material.
    ///
    /// # Errors
    /// There are several, and the table names none of them.
    pub fn material(&self, sheet: &ListedSheet) -> Result<Option<Option<&'a str>>, Refusal> {
        let material_of = |item| self.item(item).material();
        let of_piece =
            |piece| BTreeSet::from_iter(self.candidates(piece).into_iter().map(material_of));
        let materials =
            sheet.pieces.iter().map(of_piece).reduce(|all, more| &all & &more).unwrap_or_default();
        let named = materials.iter().find(|material| material.unwrap_or("") == sheet.material);
        if named.is_some() || materials.len() <= 1 {
            return Ok(named.or(materials.first()).copied());
        }
        let names =
            Vec::from_iter(materials.iter().map(|name| quoted(name.unwrap_or("")))).join(" or ");
        let refusal = refusal!("its sheet may be of {names}; add a column item or material");
        Err(refusal.at(format!("line {}", sheet.pieces[0].line)))
    }

    /// The pieces of each sheet, as items.
    ///
    /// # Errors
    /// A piece has the size of no item, or not that of its own.
    pub fn identify(
        &self,
        sheets: &[ListedSheet],
        matches: Option<&Matches>,
    ) -> Result<Vec<Vec<Located>>, Refusal> {
        let demand = |item: &Item| item.demand().unwrap_or(u64::MAX);
        let mut wanted = Vec::from_iter(self.job.order.items().iter().map(demand));
        let mut ambiguous = BTreeMap::<Vec<usize>, Vec<AmbiguousPiece>>::new();
        let mut located = Vec::new();
        for (number, sheet) in sheets.iter().enumerate() {
            let material = self.material(sheet)?;
            let of_material = |piece| {
                let mut items = self.candidates(piece);
                items
                    .retain(|&item| material.is_none_or(|only| self.item(item).material() == only));
                if items.is_empty() { Err(self.unknown(piece)) } else { Ok(items) }
            };
            let mut choices: Vec<_> =
                sheet.pieces.iter().map(of_material).collect::<Result<_, _>>()?;
            for members in matches.iter().flat_map(|matches| matches.members.values()) {
                self.settle_match(members, wanted[members[0]], &sheet.pieces, &mut choices);
            }
            let pieces = sheet.pieces.iter().zip(&choices);
            located.push(Vec::from_iter(pieces.map(|(piece, items)| self.locate(piece, items))));
            for (position, items) in choices.into_iter().enumerate() {
                match *items {
                    [only] => wanted[only] = wanted[only].saturating_sub(sheet.copies),
                    _ => ambiguous
                        .entry(items)
                        .or_default()
                        .push(AmbiguousPiece { sheet: number, position }),
                }
            }
        }
        // Pieces that a name has narrowed down come first.
        let mut ambiguous = Vec::from_iter(ambiguous);
        ambiguous.sort_by_key(|(items, _)| items.len());
        for (items, pieces) in ambiguous {
            self.share_out(&items, pieces, &mut wanted, &mut located);
        }
        Ok(located)
    }

    /// Finds up to `most` runs of pieces that lie end to end and can be a match's `members` in their order. Each piece of
    /// such a run is left with its member as its only choice.
    fn settle_match(
        &self,
        members: &[usize],
        most: u64,
        pieces: &[ListedPiece],
        choices: &mut [Vec<usize>],
    ) {
        let corners = pieces.iter().map(|piece| self.steps(piece.corner));
        let positions = BTreeMap::from_iter(corners.zip(0..pieces.len()));
        let mut found = 0;
        for &[mut x, y] in positions.keys() {
            let next = |&part: &usize| {
                let position = positions.get(&[x, y]).filter(|&&at| choices[at].contains(&part));
                x = x.saturating_add(self.item(part).length() + self.job.options.rules.kerf);
                position.copied()
            };
            let block: Option<Vec<usize>> = members.iter().map(next).collect();
            if let Some(block) = block.filter(|_| found < most) {
                found += 1;
                for (position, &part) in block.into_iter().zip(members) {
                    choices[position] = vec![part];
                }
            }
        }
    }

    /// The piece as the first of these items that may lie as it does, or else as the very first.
    fn locate(&self, piece: &ListedPiece, items: &[usize]) -> Located {
        let [x, mut y] = self.steps(piece.corner);
        let [mut length, mut width] = self.steps(piece.sides);
        if self.job.on_bars[items[0]] {
            y = 0;
            width = self.item(items[0]).width();
        } else if piece.is_turned && items.iter().all(|&item| self.item(item).length() == length) {
            // The table has the item's own sides, and not the piece's as it lies.
            std::mem::swap(&mut length, &mut width);
        }
        let x = Interval::new(x, length);
        let y = Interval::new(y, width);
        let allowed = items.iter().find(|&&item| self.may_lie(item, length));
        Located { line: piece.line, piece: self.lying(*allowed.unwrap_or(&items[0]), length), x, y }
    }

    /// One piece of an item, with this extent along x.
    fn lying(&self, item: usize, length: u64) -> Pieces {
        Pieces::new(item, 1, self.item(item).length() != length)
    }

    fn may_lie(&self, item: usize, length: u64) -> bool {
        !self.lying(item, length).rotated() || self.job.options.rules.may_turn(self.item(item))
    }

    /// Gives pieces of one size to its items within their demands. The counts that can be served form a polymatroid, so
    /// taking all that is left by falling value gives the most value, and meets every demand if that is possible.
    fn share_out(
        &self,
        items: &[usize],
        pieces: Vec<AmbiguousPiece>,
        wanted: &mut [u64],
        located: &mut [Vec<Located>],
    ) {
        let mut unclaimed = pieces.len() as u64;
        let mut by_length = BTreeMap::<u64, Vec<AmbiguousPiece>>::new();
        for piece in pieces {
            let Interval { start, end } = located[piece.sheet][piece.position].x;
            by_length.entry(end - start).or_default().push(piece);
        }
        let lengths = Vec::from_iter(by_length.keys().copied());
        let mut give = |item: usize, most: u64| {
            let lots = by_length.iter_mut().filter(|(length, _)| self.may_lie(item, **length));
            let pieces = lots
                .flat_map(|(&length, lot)| std::iter::from_fn(move || Some((length, lot.pop()?))));
            let mut count = 0;
            for (length, piece) in pieces.take(most as usize) {
                located[piece.sheet][piece.position].piece = self.lying(item, length);
                count += 1;
            }
            count
        };
        // An item that can lie either way takes its share once the others have theirs.
        let mut postponed = Vec::new();
        let least = |item: usize, wanted: &[u64]| self.item(item).least().min(wanted[item]);
        let mut reserved =
            items.iter().map(|&item| least(item, wanted)).fold(0, u64::saturating_add);
        for &item in items {
            // The items after this one are worth less, but must keep their least counts.
            reserved = reserved.saturating_sub(least(item, wanted));
            let mut share = wanted[item]
                .min(unclaimed.saturating_sub(reserved).max(least(item, wanted)))
                .min(unclaimed);
            match lengths.iter().all(|&length| self.may_lie(item, length)) {
                true => postponed.push((item, share)),
                false => share = give(item, share),
            }
            wanted[item] -= share;
            unclaimed -= share;
        }
        for (item, share) in postponed {
            give(item, share);
        }
    }

    /// The refusal of a piece that is no item.
    fn unknown(&self, piece: &ListedPiece) -> Refusal {
        let listed = format!("{} x {}", piece.sides[0], piece.sides[1]);
        let refusal = match piece.item {
            None => refusal!("no item is {listed}"),
            Some(item) if item >= self.job.items.len() => {
                refusal!("there is no item {item}; items are counted from 0")
            }
            Some(item) => {
                let size = self.job.size_of(item);
                refusal!("the piece is {listed}, but item {item}, counted from 0, is {size}")
            }
        };
        refusal.at(format!("line {}", piece.line))
    }
}

fn sorted([one, other]: [u64; 2]) -> [u64; 2] {
    [one.min(other), one.max(other)]
}
