//! The sizes of the listed blocks that a rectangle can lose by one cut, or hold as a whole.

use twocut_problem::Direction;

use super::blocks::Blocks;
use super::pass::Pass;
use crate::model::Size;
use crate::search::work;

#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub axis: Direction,
    pub sized: u32,
    /// The inside table's gain for the rectangle that is left.
    pub rest: i32,
}

impl Blocks {
    /// Lists the cuts that take off at most half of `room`, and can gain `floor` with the rest. Returns its work.
    pub fn cuts(&self, pass: &Pass, room: Size, floor: i32, cuts: &mut Vec<Cut>) -> usize {
        let (inside, (x, y), mut looks) = (&pass.relaxation.inside, pass.grid.cell(room), 0);
        cuts.clear();
        for (axis, lines, gains, shift) in [
            (Direction::Length, &self.columns, inside.rows.row(y), pass.grid.length_shift),
            (Direction::Width, &self.rows, inside.column(x), pass.grid.width_shift),
        ] {
            let (along, across) = axis.orient(room.length, room.width);
            for line in lines.iter().take_while(|line| line.side <= along / 2) {
                let rest = gains[((along - line.side) >> shift) as usize];
                if line.best.min(gains[(line.side >> shift) as usize]) + rest >= floor {
                    let near = line.reaching(across, floor - rest);
                    cuts.extend(near.map(|own| Cut { axis, sized: own.sized, rest }));
                    looks += work::LINE_SEARCH;
                }
                looks += work::LINE;
            }
        }
        looks + work::LINE_MEMBER * cuts.len()
    }

    /// Lists the sizes in `room` that have a block of at least this gain. Returns its work.
    pub fn fitting(&self, pass: &Pass, room: Size, floor: i32, sizes: &mut Vec<u32>) -> usize {
        let gains = pass.relaxation.inside.rows.row(pass.grid.row(room.width));
        let columns = &self.columns[..self.columns.partition_point(|own| own.side <= room.length)];
        let mut looks = work::LINE_SEARCH;
        sizes.clear();
        for line in
            columns.iter().rev().take_while(|own| gains[pass.grid.column(own.side)] >= floor)
        {
            if line.best >= floor {
                sizes.extend(line.reaching(room.width, floor).map(|own| own.sized));
                looks += work::LINE_SEARCH;
            }
            looks += work::LINE;
        }
        looks + work::LINE_MEMBER * sizes.len()
    }
}
