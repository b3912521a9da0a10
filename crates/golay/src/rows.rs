//! The check bits of each data bit, lowest data bit first, from the ways that standards give them.

pub type Rows = [u16; 12];

/// The remainders of the powers of x above a generator polynomial.
pub const fn from_polynomial(generator: u16) -> Rows {
    let mut rows: Rows = [0; 12];
    let mut bit: usize = 0;
    let degree: u32 = generator.ilog2();
    let mut remainder = generator ^ 1 << degree;
    while bit < 12 {
        rows[bit] = remainder;
        remainder = (remainder << 1) ^ ((remainder >> (degree - 1)) * generator);
        bit += 1;
    }
    rows
}

/// From the data bits that each check bit covers, first check bit first.
pub const fn from_masks(masks: [u16; 12]) -> Rows {
    let mut rows: Rows = [0; 12];
    let mut bit: usize = 0;
    while bit < 12 {
        let mut check: usize = 0;
        while check < 12 {
            rows[bit] = rows[bit] << 1 | masks[check] >> bit & 1;
            check += 1;
        }
        bit += 1;
    }
    rows
}

/// Appends the bit that makes each codeword's weight even.
pub const fn with_parity(mut rows: Rows) -> Rows {
    let mut bit = 0;
    while bit < 12 {
        rows[bit] = rows[bit] << 1 | ((rows[bit].count_ones() as u16 + 1) % 2);
        bit += 1;
    }
    rows
}

/// Drops the last check bit.
pub const fn punctured(mut rows: Rows) -> Rows {
    let mut bit = 0;
    while bit < 12 {
        rows[bit] >>= 1;
        bit += 1;
    }
    rows
}

/// The (23,12) code read backwards.
pub const fn reflected(rows: Rows) -> Rows {
    let mut reversed: Rows = [0; 12];
    let mut bit: usize = 0;
    while bit < 12 {
        reversed[bit] = rows[11 - bit].reverse_bits() >> 5;
        bit += 1;
    }
    reversed
}

/// The sum of the rows of the bits set in `data`.
pub const fn combine(rows: &Rows, mut data: u16) -> u16 {
    let mut sum = 0;
    while data != 0 {
        sum ^= rows[data.trailing_zeros() as usize];
        data &= data - 1;
    }
    sum
}
