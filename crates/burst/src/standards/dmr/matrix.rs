//! The 13 x 15 matrix of a DMR block, with each row in an integer.
//!
//! Rows and columns are Hamming words from x^4 + x + 1, highest power first. So a single error at
//! the power i has the syndrome α^i, and the syndromes of all columns are four sums of rows.

const ROWS: usize = 13;
const COLUMNS: usize = 15;
const DATA_ROWS: usize = 9;
const DATA_COLUMNS: usize = 11;
pub const CELLS: usize = ROWS * COLUMNS;

/// The zeros that come before the message.
const RESERVED: usize = 3;

/// α^i, for α^4 = α + 1.
const POWERS: [u8; COLUMNS] = {
    let mut powers: [u8; COLUMNS] = [1; COLUMNS];
    let mut power: usize = 1;
    while power < COLUMNS {
        powers[power] = (powers[power - 1] << 1) ^ ((powers[power - 1] >> 3) * 0x13);
        power += 1;
    }
    powers
};

/// For each syndrome, the bit that it names.
const ERROR_BITS: [u16; 16] = {
    let mut bits: [u16; 16] = [0; 16];
    let mut power: usize = 0;
    while power < COLUMNS {
        bits[POWERS[power] as usize] = 1 << power;
        power += 1;
    }
    bits
};

/// For each cell, row after row, where it is sent. Position 0 holds one more zero.
pub const POSITIONS: [u8; CELLS] = {
    let mut positions: [u8; CELLS] = [0; CELLS];
    let mut cell: usize = 0;
    while cell < CELLS {
        positions[cell] = (181 * (cell + 1) % 196) as u8;
        cell += 1;
    }
    positions
};

/// For each bit of the message, where it is sent.
pub const MESSAGE_POSITIONS: [u8; DATA_ROWS * DATA_COLUMNS - RESERVED] = {
    let mut positions: [u8; DATA_ROWS * DATA_COLUMNS - RESERVED] = [0; _];
    let mut at: usize = RESERVED;
    while at < DATA_ROWS * DATA_COLUMNS {
        positions[at - RESERVED] = POSITIONS[at / DATA_COLUMNS * COLUMNS + at % DATA_COLUMNS];
        at += 1;
    }
    positions
};

/// A row modulo the generator: each round replaces x^4 by x + 1, and lowers the degree by three.
fn syndrome(row: u16) -> usize {
    (0..4).fold(row, |rest, _| (rest & 15) ^ (rest >> 4) ^ (rest >> 4 << 1)).into()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Matrix([u16; ROWS]);

impl Matrix {
    /// From a value for each cell.
    #[inline(always)]
    pub fn from_fn(cell: impl Fn(usize) -> u8) -> Self {
        let mut rows: [u16; ROWS] = [0; ROWS];
        for (row, bits) in rows.iter_mut().enumerate() {
            for column in 0..COLUMNS {
                *bits = *bits << 1 | u16::from(cell(row * COLUMNS + column) & 1);
            }
        }
        Self(rows)
    }

    /// The codeword whose data cells are the reserved zeros and then the message.
    pub fn encode(message: &[u8]) -> Self {
        let (first, others) = message.split_at(DATA_COLUMNS - RESERVED);
        let mut matrix = Self([0; ROWS]);
        for (row, bits) in
            matrix.0.iter_mut().zip([first].into_iter().chain(others.chunks(DATA_COLUMNS)))
        {
            let data: u16 = bits.iter().fold(0, |data, &bit| data << 1 | u16::from(bit)) << 4;
            *row = data | syndrome(data) as u16;
        }
        let [lowest, second, third, highest] = matrix.column_syndromes();
        matrix.0[DATA_ROWS..].copy_from_slice(&[highest, third, second, lowest]);
        matrix
    }

    #[inline]
    pub fn cell(&self, cell: usize) -> u8 {
        (self.0[cell / COLUMNS] >> (COLUMNS - 1 - cell % COLUMNS)) as u8 & 1
    }

    /// The word as it is sent.
    pub fn send(&self) -> [u8; CELLS + 1] {
        let mut word: [u8; CELLS + 1] = [0; CELLS + 1];
        for (&row, positions) in self.0.iter().zip(POSITIONS.as_chunks::<COLUMNS>().0) {
            for (column, &position) in positions.iter().enumerate() {
                word[usize::from(position)] = (row >> (COLUMNS - 1 - column)) as u8 & 1;
            }
        }
        word
    }

    #[must_use]
    pub fn without_reserved(mut self) -> Self {
        self.0[0] &= u16::MAX >> (16 - COLUMNS + RESERVED);
        self
    }

    pub fn distance(&self, other: &Self) -> usize {
        self.0.iter().zip(other.0).map(|(a, b)| (a ^ b).count_ones() as usize).sum()
    }

    /// Each bit of every column's syndrome, lowest first.
    fn column_syndromes(&self) -> [u16; 4] {
        let mut planes: [u16; 4] = [0; 4];
        for (row, power) in self.0.iter().rev().zip(POWERS) {
            for (bit, plane) in planes.iter_mut().enumerate() {
                *plane ^= row * u16::from(power >> bit & 1);
            }
        }
        planes
    }

    /// How many rows or how many columns fail their check, whichever is more. No codeword is nearer.
    pub fn bad_lines(&self) -> usize {
        let rows: usize = self.0.iter().filter(|&&row| syndrome(row) != 0).count();
        rows.max(
            self.column_syndromes().iter().fold(0, |any, plane| any | plane).count_ones() as usize
        )
    }

    /// Corrects one error in each row and then in each column, until that gives a codeword.
    pub fn iterated(mut self) -> Option<Self> {
        const MAX_ROUNDS: usize = 4;
        for _ in 0..MAX_ROUNDS {
            self.0 = self.0.map(|row| row ^ ERROR_BITS[syndrome(row) % 16]);
            let planes: [u16; 4] = self.column_syndromes();
            if planes == [0; 4] {
                return Some(self);
            }
            for (row, power) in self.0.iter_mut().rev().zip(POWERS) {
                let matches =
                    |bit: usize| if power >> bit & 1 == 1 { planes[bit] } else { !planes[bit] };
                *row ^= matches(0) & matches(1) & matches(2) & matches(3);
            }
        }
        None
    }
}
