//! A shift register that takes eight bytes at a step, by tables. It divides over any binary field.
//!
//! **Formula.** With `top` the register's first eight bytes plus the next eight of data, a step
//! drops those eight bytes of the register, and adds the image of each bit of `top`.
//!
//! **Layout.** `top` is cut into digits. Each has a table of the sums of its bits' images, one row
//! for each of its values. No table depends on the length of the data.
//!
//! **Equals** the formula, bit by bit, as the test below has it.

use alloc::boxed::Box;
use core::hint::black_box;

use crate::arch::portable::Portable;
use crate::arch::{Backend, Immutable, Simd, read_short, with_simd, write_short};
use crate::linear::digits::complete_sums;
use crate::memory::Table;

/// The longest register.
pub const MAX_REGISTER_BYTES: usize = 1024;

/// How eight bytes are cut into digits. Wider ones need fewer steps and larger tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Digits {
    /// Sixteen of four bits.
    Nibbles,
    /// Two of five bits from each little-endian pair of bytes, for symbols of up to 10 bits.
    Fives,
    /// Two of six bits from each such pair, for symbols of up to 12 bits.
    Sixes,
}

/// The digits in a word, when each has `bits` bits.
const fn digit_count(bits: usize) -> usize {
    if bits == 4 { 16 } else { 8 }
}

/// Where a digit starts in the word.
const fn digit_start(bits: usize, digit: usize) -> usize {
    if bits == 4 { 4 * digit } else { digit / 2 * 16 + digit % 2 * bits }
}

/// The bytes before the whole words, plus `mask`, as a word that starts with zeros; and the rest.
#[inline(always)]
pub(super) fn split_head(data: &[u8], mask: u64) -> (Option<u64>, &[[u8; 8]]) {
    match data.as_rchunks::<8>() {
        ([], body) => (None, body),
        (head, body) => (Some((read_short(head) as u64 ^ mask) << (64 - 8 * head.len())), body),
    }
}

/// The tables of one register, prepared for one back end.
pub trait Slicer: Immutable {
    /// Runs the data, plus `mask` in each word, through an empty register, and writes the result.
    fn remainder(&self, data: &[u8], mask: u64, register: &mut [u8]);

    /// Two [remainders](Self::remainder) of equally long data, with no mask. Each step waits for
    /// its table rows, and the other register's step fills that time.
    fn remainder_pair(&self, data: [&[u8]; 2], registers: [&mut [u8]; 2]);
}

/// Writes the image of one bit of one byte of `top`.
pub type Image<'a> = &'a mut dyn FnMut(usize, usize, &mut [u8]);

impl dyn Slicer {
    /// A register of `len` bytes in plain words, with digits of four bits.
    #[cfg(feature = "slices")]
    pub fn portable(len: usize, image: Image<'_>) -> Box<Self> {
        Self::on::<_, 4>(Portable, len, image)
    }

    /// For symbols of two bytes. `None` if the CPU lacks the back end.
    #[cfg(feature = "wide-slices")]
    pub fn for_pairs(
        backend: Backend,
        digits: Digits,
        len: usize,
        image: Image<'_>,
    ) -> Option<Box<Self>> {
        match digits {
            Digits::Nibbles => Self::with::<4>(backend, len, image),
            Digits::Fives => Self::with::<5>(backend, len, image),
            Digits::Sixes => Self::with::<6>(backend, len, image),
        }
    }

    /// With digits of eight bits. `None` if the CPU lacks the back end.
    #[cfg(feature = "binary")]
    pub(super) fn for_bits(backend: Backend, len: usize, image: Image<'_>) -> Option<Box<Self>> {
        // An x86 CPU that has wide vectors divides bits by carry-less products.
        if cfg!(target_arch = "x86_64") {
            return backend.is_available().then(|| Self::on::<_, 8>(Portable, len, image));
        }
        Self::with::<8>(backend, len, image)
    }

    fn with<const BITS: usize>(
        backend: Backend,
        len: usize,
        image: Image<'_>,
    ) -> Option<Box<Self>> {
        with_simd!(backend.without_gfni(), |_simd|
            gfni: None,
            nibbles: Some(Self::on::<_, BITS>(_simd, len, image)),
            portable: Some(Self::on::<_, BITS>(_simd, len, image)))?
    }

    /// A short register is held in plain words on every back end.
    fn on<S: Simd, const BITS: usize>(simd: S, len: usize, image: Image<'_>) -> Box<Self> {
        assert!((1..=MAX_REGISTER_BYTES).contains(&len));
        if len <= 2 * Word::LEN {
            Tables::<_, BITS>::new(Word, len, image).sized()
        } else if const { S::IS_TUNED } {
            Tables::<_, BITS>::new(simd, len, image).sized()
        } else {
            Tables::<_, BITS>::new(Portable, len, image).sized()
        }
    }
}

/// The pieces that a register is held in: vectors, or for a short one plain words.
trait Cells: Copy + Immutable {
    type Cell: Copy;
    const LEN: usize;
    const IS_TUNED: bool;

    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;
    fn read(self, bytes: &[u8]) -> Self::Cell;
    fn write(self, cell: Self::Cell, bytes: &mut [u8]);
    fn add(self, a: Self::Cell, b: Self::Cell) -> Self::Cell;
    fn top(self, cell: Self::Cell) -> u64;
    fn shifted(self, cell: Self::Cell, next: Self::Cell) -> Self::Cell;
}

#[derive(Clone, Copy)]
struct Word;

impl Cells for Word {
    type Cell = u64;
    const LEN: usize = 8;
    const IS_TUNED: bool = true;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
    operations! {
        read(self, bytes: &[u8]) -> u64 = u64::from_le_bytes(bytes.as_chunks().0[0]);
        write(self, cell: u64, bytes: &mut [u8]) = {
            let len: usize = bytes.len().min(8);
            write_short(cell.into(), &mut bytes[..len]);
        };
        add(self, a: u64, b: u64) -> u64 = a ^ b;
        top(self, cell: u64) -> u64 = cell;
        shifted(self, _: u64, next: u64) -> u64 = next;
    }
}

impl<S: Simd> Cells for S {
    type Cell = S::Vector;
    const LEN: usize = S::LANES;
    const IS_TUNED: bool = S::IS_TUNED;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.enter(kernel)
    }
    operations! {
        read(self, bytes: &[u8]) -> S::Vector = self.load(bytes);
        write(self, cell: S::Vector, bytes: &mut [u8]) = self.store_partial(cell, bytes);
        add(self, a: S::Vector, b: S::Vector) -> S::Vector = self.xor(a, b);
        top(self, cell: S::Vector) -> u64 = self.first_word(cell);
        shifted(self, cell: S::Vector, next: S::Vector) -> S::Vector =
            self.shift_down_word(cell, next);
    }
}

struct Tables<C, const BITS: usize> {
    cells: C,
    row_len: usize,
    table: Table,
}

/// A register of `N` cells, which then stays in the CPU's; with `N` zero, one of any length.
struct OfLength<P, const N: usize>(P);

fn tabulate(bits: usize, len: usize, row_len: usize, image: Image<'_>) -> Table {
    let mut table = Table::zeroed((digit_count(bits) << bits) * row_len);
    for (digit, sums) in table.chunks_exact_mut(row_len << bits).enumerate() {
        for bit in 0..bits {
            let place = digit_start(bits, digit) + bit;
            image(place / 8, place % 8, &mut sums[row_len << bit..][..len]);
        }
        complete_sums(sums, row_len);
    }
    table
}

impl<C: Cells, const BITS: usize> Tables<C, BITS> {
    fn new(cells: C, len: usize, image: Image<'_>) -> Self {
        let row_len = len.next_multiple_of(C::LEN);
        Self { cells, row_len, table: tabulate(BITS, len, row_len, image) }
    }

    fn sized(self) -> Box<dyn Slicer> {
        match self.row_len / C::LEN {
            1 => Box::new(OfLength::<Self, 1>(self)),
            3 if const { C::LEN > Word::LEN && C::IS_TUNED } => Box::new(OfLength::<Self, 3>(self)),
            3.. if const { C::LEN > Word::LEN } => Box::new(OfLength::<Self, 0>(self)),
            _ => Box::new(OfLength::<Self, 2>(self)),
        }
    }

    #[inline(always)]
    fn step(&self, table: &[u8], register: &mut [C::Cell], data: u64) {
        let cells: C = self.cells;
        let row_len: usize = register.len() * C::LEN;
        let top: u64 = cells.top(register[0]) ^ data;
        let table: &[u8] = &table[..(digit_count(BITS) << BITS) * row_len];
        let mut rows: [&[u8]; 16] = [&[]; 16];
        for (digit, row) in rows[..digit_count(BITS)].iter_mut().enumerate() {
            let value: usize = (top >> digit_start(BITS, digit)) as usize % (1 << BITS);
            let start: usize = ((digit << BITS) + value) * row_len;
            // SAFETY: the table was just cut to a row for each value of each digit.
            *row = unsafe { table.get_unchecked(start..start + row_len) };
        }
        for at in 0..register.len() {
            let next: C::Cell = register.get(at + 1).copied().unwrap_or(cells.read(&[0; 64]));
            let mut sum: C::Cell = cells.shifted(register[at], next);
            for row in &rows[..digit_count(BITS)] {
                sum = cells.add(sum, cells.read(&row[at * C::LEN..]));
            }
            register[at] = sum;
        }
    }

    /// Runs `W` words of one length, each through its own register.
    #[inline(always)]
    fn divide<const W: usize>(
        &self,
        data: [&[u8]; W],
        mask: u64,
        mut registers: [&mut [C::Cell]; W],
        outputs: [&mut [u8]; W],
    ) {
        let row_len: usize = registers[0].len() * C::LEN;
        let table: &[u8] = &self.table[..(digit_count(BITS) << BITS) * row_len];
        let steps: usize = data[0].len() / 8;
        let mut bodies: [&[[u8; 8]]; W] = [&[]; W];
        for (word, register) in registers.iter_mut().enumerate() {
            let (head, body) = split_head(data[word], mask);
            if let Some(head) = head {
                self.step(table, register, head);
            }
            bodies[word] = &body[..steps];
        }
        for step in 0..steps {
            for (register, body) in registers.iter_mut().zip(bodies) {
                let word = u64::from_le_bytes(body[step]) ^ mask;
                // Hidden, or the compiler would add the mask to the register, which each step waits for.
                // Gain: 1.035, on encoding a (544,514) word with AVX2.
                let is_waiting = const { W == 1 && C::LEN >= 32 };
                self.step(table, register, if is_waiting { black_box(word) } else { word });
            }
        }
        for (register, output) in registers.into_iter().zip(outputs) {
            for (at, &cell) in register.iter().enumerate() {
                self.cells.write(cell, &mut output[at * C::LEN..]);
            }
        }
    }
}

impl<C: Cells, const BITS: usize, const N: usize> Slicer for OfLength<Tables<C, BITS>, N> {
    #[inline(never)]
    fn remainder(&self, data: &[u8], mask: u64, output: &mut [u8]) {
        let tables = &self.0;
        tables.cells.run(
            #[inline(always)]
            || {
                let zero: C::Cell = tables.cells.read(&[0; 64]);
                if const { N > 0 } {
                    return tables.divide([data], mask, [&mut [zero; N]], [output]);
                }
                let mut register = [zero; MAX_REGISTER_BYTES / 32];
                let register: &mut [C::Cell] = &mut register[..tables.row_len / C::LEN];
                tables.divide([data], mask, [register], [output]);
            },
        );
    }

    fn remainder_pair(&self, data: [&[u8]; 2], outputs: [&mut [u8]; 2]) {
        // A long register keeps the CPU busy alone, and bits never come in pairs.
        if const { N == 0 || !C::IS_TUNED || BITS == 8 } {
            let [first, second] = outputs;
            self.remainder(data[0], 0, first);
            return self.remainder(data[1], 0, second);
        }
        let tables = &self.0;
        tables.cells.run(
            #[inline(always)]
            || {
                let zero: C::Cell = tables.cells.read(&[0; 64]);
                tables.divide(data, 0, [&mut [zero; N], &mut [zero; N]], outputs);
            },
        );
    }
}

#[cfg(test)]
#[test]
fn registers_equal_the_plain_ones() {
    let mut random = crate::testing::Random::new(11);
    let kinds = [
        (Some(Digits::Nibbles), 0xff),
        (Some(Digits::Fives), 3),
        (Some(Digits::Sixes), 15),
        (None, 0xff),
    ];
    for ((digits, high_bits), len) in
        kinds.into_iter().flat_map(|kind| [2, 8, 10, 18, 60, 66, 130].map(|len| (kind, len)))
    {
        let mut symbols = |len: usize| {
            let mut bytes = random.bytes(len);
            bytes.iter_mut().skip(1).step_by(2).for_each(|byte| *byte &= high_bits);
            bytes
        };
        let (images, data) = (symbols(64 * len), symbols(46));
        let mut plain = std::vec![0; len + 8];
        for step in [&[0, 0], &data[..]].concat().chunks(8) {
            let top: std::vec::Vec<u8> = plain.drain(..8).zip(step).map(|(a, b)| a ^ b).collect();
            plain.resize(len + 8, 0);
            for bit in (0..64).filter(|bit| top[bit / 8] >> (bit % 8) & 1 == 1) {
                (0..len).for_each(|at| plain[at] ^= images[bit * len + at]);
            }
        }
        let image = |byte: usize, bit: usize, row: &mut [u8]| {
            row.copy_from_slice(&images[(8 * byte + bit) * len..][..len])
        };
        for backend in Backend::testable() {
            let mut found = std::vec![1; len];
            let slicer = match digits {
                Some(digits) => {
                    <dyn Slicer>::for_pairs(backend, digits, len, &mut { image }).unwrap()
                }
                None => <dyn Slicer>::for_bits(backend, len, &mut { image }).unwrap(),
            };
            slicer.remainder(&data, 0, &mut found);
            assert_eq!(found, plain[..len], "{backend:?} {digits:?} {len}");

            let (other, mut first, mut second) = (&images[..46], found.clone(), std::vec![1; len]);
            slicer.remainder(other, 0, &mut found);
            slicer.remainder_pair([other, &data], [&mut first, &mut second]);
            assert_eq!([&first, &second], [&found, &plain[..len]], "{backend:?} {digits:?} {len}");
        }
    }
}
