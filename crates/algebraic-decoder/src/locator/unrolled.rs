//! The locator of up to eight errors in a binary code, for syndromes with no accidental zero.
//!
//! In a large field, nearly always each step of Berlekamp-Massey lengthens the locator by one until
//! it is right. Then step s is Λ += (d_s / d_(s-1)) x² Λ_(s-1), with no choice to make, and the
//! discrepancies that are still to come follow the same rule. So all steps can be unrolled.

use gf_simd::field::Logarithms;

use crate::logs::add_logs;

/// The most steps, and so the most errors.
pub const STEPS: usize = 8;

/// A locator, and the discrepancy that it would have at each step.
#[derive(Clone, Copy)]
struct State {
    locator: [u32; STEPS + 1],
    discrepancies: [u32; STEPS],
}

struct Solver<'a> {
    powers: &'a [u16],
    logarithms: &'a [u16],
    order: u32,
    present: State,
    /// The logarithms of the state one step ago.
    earlier: State,
}

impl Solver<'_> {
    #[inline(always)]
    fn log(&self, element: u32) -> Option<u32> {
        (element != 0).then(|| self.logarithms[(element & self.order) as usize].into())
    }

    #[inline(always)]
    fn quotient(&self, above: u32, below: u32) -> u32 {
        // The order is all ones, so taking the borrow away once more adds it.
        let (difference, borrows) = above.overflowing_sub(below);
        self.powers[(difference.wrapping_sub(borrows.into()) & self.order) as usize].into()
    }

    /// Takes step `S`, from degree `S` to one more. `None`, with nothing done, if it meets a zero.
    #[inline(always)]
    fn step<const S: usize>(&mut self) -> Option<()> {
        let mut logs: State = self.earlier;
        for at in S..STEPS {
            logs.discrepancies[at] = self.log(self.present.discrepancies[at])?;
        }
        for at in 1..S + 1 {
            logs.locator[at] = self.log(self.present.locator[at])?;
        }
        let inverse = self.order - logs.discrepancies[S];
        let divisor = add_logs(self.earlier.discrepancies[S - 1], inverse, self.order);
        for at in S + 1..STEPS {
            self.present.discrepancies[at] ^=
                self.quotient(self.earlier.discrepancies[at - 1], divisor);
        }
        for at in 0..S {
            self.present.locator[at + 2] ^= self.quotient(self.earlier.locator[at], divisor);
        }
        self.earlier = logs;
        Some(())
    }

    /// Takes step 0, which gives 1 + S_1 x. It needs the even syndromes, S_2j = S_j².
    #[inline(always)]
    fn first_step(&mut self) -> Option<()> {
        let mut logs: [u32; 2 * STEPS] = [0; 2 * STEPS];
        for at in 0..STEPS {
            logs[2 * at + 1] = self.log(self.present.discrepancies[at])?;
            logs[2 * at] = add_logs(logs[at], logs[at], self.order);
            self.earlier.discrepancies[at] = logs[2 * at + 1];
        }
        self.present.locator[1] = self.present.discrepancies[0];
        for at in 1..STEPS {
            self.present.discrepancies[at] ^= self.quotient(logs[2 * at], self.order - logs[1]);
        }
        Some(())
    }

    /// Takes steps until one meets a zero or `t` are done, and returns their number.
    #[inline(always)]
    fn run(&mut self, t: usize) -> usize {
        if self.first_step().is_none() {
            return 0;
        }
        macro_rules! steps {
            ($($step:literal)*) => {$(
                if t == $step || self.step::<$step>().is_none() {
                    return $step;
                }
            )*};
        }
        steps!(1 2 3 4 5 6 7);
        STEPS
    }
}

/// The locator, constant first, and its degree, from S_1, S_3 and so on, of which the first `t`
/// count. `None` if the general solver is needed.
#[inline]
pub fn locator(
    field: Logarithms<'_>,
    odd_syndromes: [u16; STEPS],
    t: usize,
) -> Option<([u16; STEPS + 1], usize)> {
    let order: u32 = field.order() as u32;
    let zeros = State { locator: [0; STEPS + 1], discrepancies: [0; STEPS] };
    let mut solver = Solver {
        powers: &field.powers[..order as usize + 1],
        logarithms: &field.logarithms[..order as usize + 1],
        order,
        present: State { discrepancies: odd_syndromes.map(u32::from), ..zeros },
        earlier: zeros,
    };
    solver.present.locator[0] = 1;
    let degree: usize = solver.run(t);
    let State { locator, discrepancies } = solver.present;
    let is_right: bool = (0..STEPS).all(|at| at < degree || at >= t || discrepancies[at] == 0);
    is_right.then(|| (locator.map(|term| term as u16), degree))
}

#[cfg(test)]
#[test]
fn locators_equal_those_of_the_general_solver() {
    use gf_core::{Field, Gf};
    let field: Gf<u16> = Gf::new(512).unwrap();
    let mut solved = 0;
    for trial in 0..4000u32 {
        let (t, errors) = (5 + trial as usize % 4, 1 + trial / 4 % 10);
        let location = |error: u32| (trial * 16 + error).wrapping_mul(0x9e37_79b9) % 511;
        let sum = |j: u32| (0..errors).fold(0, |sum, error| sum ^ field.exp(location(error) * j));
        let syndromes: [u16; 16] = core::array::from_fn(|at| sum(at as u32 + 1));
        let odd = core::array::from_fn(|at| syndromes[2 * at]);
        if let Some((found, degree)) = locator(field.borrowed().tables(), odd, t) {
            let mut work = [0; 40];
            let expected = crate::binary::locator(&field, &syndromes[..2 * t], t, &mut work);
            assert_eq!((Some(degree), &found[..=degree]), (expected, &work[..=degree]));
            solved += 1;
        }
    }
    assert!(solved > 3000, "{solved}");
}
