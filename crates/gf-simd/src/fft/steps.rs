//! What a program can do.

use alloc::vec::Vec;

/// Which way a butterfly goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From coefficients towards values.
    Forward,
    /// From values towards coefficients.
    Inverse,
}

/// One operation. `row`, `target` and `source` are working rows, and start runs of `count`.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each variant names its fields")]
pub enum Step {
    /// Sets `row` to `input` times `factor`.
    Load { row: u32, input: u32, factor: u16 },
    /// Hands `row` times `factor` to the sink as `output`.
    Store { row: u32, output: u32, factor: u16 },
    /// Sets a run to zero.
    Clear { row: u32, count: u32 },
    /// Copies a run to another, which does not overlap it.
    Copy { target: u32, source: u32, count: u32 },
    /// Adds a run times `factor` to another, which does not overlap it.
    AddScaled { target: u32, source: u32, count: u32, factor: u16 },
    /// Butterflies between two runs that lie end to end.
    Two { direction: Direction, row: u32, count: u32, skew: u16 },
    /// An inverse `Two` and then a forward one, whose skews add up to `skew`.
    Turn { row: u32, count: u32, skew: u16 },
    /// Two levels at once, on four runs. The `skews` are for the halves, for the first two runs,
    /// and for the last two. Going forward, the halves come first.
    Four { direction: Direction, row: u32, count: u32, skews: [u16; 3] },
    /// Loads four inputs from `input` on as they are, and takes the inverse `Four` of those rows.
    LoadFour { row: u32, input: u32, skews: [u16; 3] },
    /// Adds to four rows what `LoadFour` would give, where inputs past the last are zero. It uses up
    /// the next four rows.
    AddFour { row: u32, input: u32, skews: [u16; 3] },
    /// Takes the forward `Four` of four rows, which it uses up, and stores them from `output` on.
    StoreFour { row: u32, output: u32, skews: [u16; 3] },
}

impl Step {
    /// The row, count and skew, if it is a `Two` that goes this way. With no skew, both are one sum.
    #[inline]
    fn as_two(self, way: Direction) -> Option<(u32, u32, u16)> {
        match self {
            Self::Two { direction, row, count, skew } if direction == way => {
                Some((row, count, skew))
            }
            Self::AddScaled { target, source, count, factor: 1 } if target == source + count => {
                Some((source, count, 0))
            }
            _ => None,
        }
    }

    /// One pass over the rows that does this step and the next.
    #[inline]
    fn joined(self, next: Self) -> Option<Self> {
        let (row, count, skew) = self.as_two(Direction::Inverse)?;
        let (next_row, next_count, next_skew) = next.as_two(Direction::Forward)?;
        let turn = Self::Turn { row, count, skew: skew ^ next_skew };
        (next_row == row && next_count == count).then_some(turn)
    }
}

/// Steps in their order.
#[derive(Clone, Debug, Default)]
pub struct Program {
    steps: Vec<Step>,
    rows: usize,
    cost: usize,
}

impl Program {
    /// With room for some steps.
    pub fn with_capacity(steps: usize) -> Self {
        Self { steps: Vec::with_capacity(steps), ..Self::default() }
    }

    /// Appends a step, unless it has nothing to do or can join the last.
    #[inline(always)]
    pub fn push(&mut self, step: Step) {
        let product = |factor: u16| if factor > 1 { 6 } else { 0 };
        let (end, cost): (u32, u32) = match step {
            Step::Load { row, factor, .. } | Step::Store { row, factor, .. } => {
                (row + 1, product(factor).max(4))
            }
            Step::Clear { row, count } => (row + count, 4 * count),
            Step::Copy { target, source, count } => (target.max(source) + count, 4 * count),
            Step::AddScaled { factor: 0, .. } => return,
            Step::AddScaled { target, source, count, factor } => {
                (target.max(source) + count, (product(factor) + 1).max(4) * count)
            }
            Step::Two { row, count, .. } | Step::Turn { row, count, .. } => {
                (row + 2 * count, 9 * count)
            }
            Step::Four { row, count, skews: [0, 0, _], .. } => (row + 4 * count, 16 * count),
            Step::Four { row, count, .. } => (row + 4 * count, 34 * count),
            Step::LoadFour { row, .. } | Step::StoreFour { row, .. } => (row + 4, 40),
            Step::AddFour { row, .. } => (row + 8, 44),
        };
        if cost > 0 {
            self.rows = self.rows.max(end as usize);
            self.cost += cost as usize;
            match self.steps.last().and_then(|last| last.joined(step)) {
                Some(joined) => *self.steps.last_mut().expect("it was joined") = joined,
                None => self.steps.push(step),
            }
        }
    }

    /// The steps.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The working rows that it needs; at least one.
    pub fn rows(&self) -> usize {
        self.rows.max(1)
    }

    /// About how many instructions it takes for one vector of columns, with byte shuffles.
    pub fn cost(&self) -> usize {
        self.cost
    }
}
