//! Up to four errors in a binary code whose first root is α, with no solver and no search.
//!
//! The locators add up to S_1. Divided by it they add up to one, and have the syndromes
//! s_j = S_j / S_1^j. Newton's identities give their polynomial outright (Peterson, 1960; section
//! 2.6 of Blaum's notes), and tables give its roots. Every syndrome must then agree.

mod equations;

use gf_core::{Field, Gf};

use crate::logs::{add_logs, scaled};
use equations::{Cubics, Quadratics};

/// The most errors that the formulas find.
pub const MAX_FEW: usize = 4;

/// What the syndromes say.
pub enum Few {
    /// The first `count` locations are those of the errors.
    Found {
        /// The logarithms of their locators, and then zeros.
        locations: [u16; MAX_FEW],
        /// From one to four.
        count: usize,
    },
    /// There are more than four errors, or more than the code corrects.
    More,
    /// S_1 is zero, which takes three errors or more, and leaves nothing to divide by.
    Unknown,
}

/// The tables of one field.
pub struct FewErrors {
    quadratics: Quadratics,
    /// For a code that corrects more than two errors.
    cubics: Option<Cubics>,
}

/// x⁴ + x³ + b x² + c x + d, whose roots are the divided locators, and zero if they are three.
struct Quartic {
    b: u16,
    c: u16,
    d: u16,
    /// The logarithm of c² + b c + d, which is also the determinant of Newton's identities.
    determinant: u32,
}

impl FewErrors {
    /// The field is binary, and the code corrects `t` errors.
    pub fn new(field: &Gf<u16>, t: usize) -> Self {
        Self { quadratics: Quadratics::new(field), cubics: (t > 2).then(|| Cubics::new(field)) }
    }

    /// The errors that give S_1, S_3 and so on.
    #[inline(always)]
    pub fn errors(&self, field: &impl Field<Element = u16>, odd_syndromes: &[u16]) -> Few {
        let Some(sum) = field.log(odd_syndromes[0]) else { return Few::Unknown };
        if odd_syndromes.len() == 1 {
            return Few::Found { locations: [sum as u16, 0, 0, 0], count: 1 };
        }
        self.with_sum(field, sum, odd_syndromes).unwrap_or(Few::More)
    }

    #[inline(always)]
    fn with_sum(&self, field: &impl Field<Element = u16>, sum: u32, odd: &[u16]) -> Option<Few> {
        let order: u32 = field.q() - 1;
        let inverse_square: u32 = order - add_logs(sum, sum, order);
        let mut scale: u32 = order - sum;
        let mut later = odd[1..].iter().map(
            #[inline(always)]
            |&syndrome| {
                scale = add_logs(scale, inverse_square, order);
                scaled(field, scale, syndrome)
            },
        );
        let s3: u16 = later.next()?;
        let s5: Option<u16> = later.next();
        let determinant: u16 = s5.map_or(0, |s5| field.mul(s3, s3 ^ 1) ^ s5 ^ 1);
        let (Some(s5), Some(determinant)) = (s5, field.log(determinant)) else {
            if s3 == 1 {
                return confirm(field, sum, [0], odd);
            }
            let root: u16 = self.quadratics.root(s3 ^ 1);
            return confirm(field, sum, [field.log(root)?, field.log(root ^ 1)?], odd);
        };

        let s7: Option<u16> = later.next();
        let b: u16 = match s7 {
            Some(s7) => scaled(field, order - determinant, s7 ^ 1 ^ field.mul(s3, s5 ^ 1)),
            None => field.div(s3 ^ s5, s3 ^ 1)?,
        };
        let quartic = Quartic { b, c: b ^ s3 ^ 1, d: s3 ^ s5 ^ field.mul(b, s3 ^ 1), determinant };
        // The next identity rules out nearly all heavier patterns before any root is sought.
        if let (Some(s7), Some(s9)) = (s7, later.next()) {
            let s6: u16 = field.mul(s3, s3);
            let expected: u16 =
                1 ^ field.mul(b, s7) ^ field.mul(quartic.c, s6) ^ field.mul(quartic.d, s5);
            if s9 != expected {
                return None;
            }
        }
        let mut roots: [u16; 4] = self.roots(field, &quartic)?;
        if quartic.d != 0 {
            let [w, x, y, z] = roots;
            let logs: [u32; 4] = [field.log(w)?, field.log(x)?, field.log(y)?, field.log(z)?];
            return confirm(field, sum, logs, odd);
        }
        let last: u16 = roots[3];
        roots = roots.map(|root| if root == 0 { last } else { root });
        let [x, y, z, _] = roots;
        confirm(field, sum, [field.log(x)?, field.log(y)?, field.log(z)?], odd)
    }

    /// The quartic is (x² + p x + q) (x² + (p + 1) x + r). The product w = p (p + 1) is a root of
    /// the resolvent w³ + (b² + c) w + determinant, and q + r = w + b.
    #[inline(always)]
    fn roots(&self, field: &impl Field<Element = u16>, quartic: &Quartic) -> Option<[u16; 4]> {
        let order: u32 = field.q() - 1;
        let &Quartic { b, c, determinant, .. } = quartic;
        let w: u16 = field.exp(match field.log(field.mul(b, b) ^ c) {
            Some(linear) => {
                // With w = ratio times u, the resolvent has the form of the table.
                let ratio: u32 = add_logs(determinant, order - linear, order);
                let lead: u32 = add_logs(add_logs(ratio, ratio, order), order - linear, order);
                ratio + self.cubics.as_ref()?.root(lead)
            }
            None => determinant / 3,
        });
        let p: u16 = self.quadratics.root(w);
        let q: u16 = c ^ field.mul(p, w ^ b);
        let first: u16 = self.quadratic_root(field, p, q)?;
        let second: u16 = self.quadratic_root(field, p ^ 1, q ^ w ^ b)?;
        Some([first, first ^ p, second, second ^ p ^ 1])
    }

    /// One root of x² + linear x + constant.
    #[inline(always)]
    fn quadratic_root(
        &self,
        field: &impl Field<Element = u16>,
        linear: u16,
        constant: u16,
    ) -> Option<u16> {
        let order: u32 = field.q() - 1;
        let log: u32 = field.log(linear)?;
        let reduced: u16 = scaled(field, order - add_logs(log, log, order), constant);
        Some(scaled(field, log, self.quadratics.root(reduced)))
    }
}

/// The errors whose locators, divided by α^sum, have these logarithms, if they give the syndromes.
#[inline(always)]
fn confirm<const N: usize>(
    field: &impl Field<Element = u16>,
    sum: u32,
    divided: [u32; N],
    odd_syndromes: &[u16],
) -> Option<Few> {
    let order: u32 = field.q() - 1;
    let powers: &[u16] = field.borrowed().tables().powers;
    let mut locations: [u16; MAX_FEW] = [0; MAX_FEW];
    let mut logs: [u32; N] = divided;
    let mut steps: [u32; N] = [0; N];
    for at in 0..N {
        logs[at] = add_logs(divided[at], sum, order);
        steps[at] = add_logs(logs[at], logs[at], order);
        locations[at] = logs[at] as u16;
    }
    for &syndrome in &odd_syndromes[1..] {
        let mut expected: u16 = 0;
        for (log, step) in logs.iter_mut().zip(steps) {
            *log = add_logs(*log, step, order);
            expected ^= powers[*log as usize];
        }
        if expected != syndrome {
            return None;
        }
    }
    Some(Few::Found { locations, count: N })
}

#[cfg(test)]
#[test]
fn every_syndrome_names_its_lightest_pattern_or_none() {
    use alloc::{collections::BTreeMap, vec, vec::Vec};
    for (q, t) in [(8, 3), (16, 2), (16, 3), (16, 4), (16, 5), (32, 4), (64, 3)] {
        let field: Gf<u16> = Gf::new(q).unwrap();
        let mut patterns: Vec<Vec<u16>> = vec![vec![]];
        for location in 0..q as u16 - 1 {
            let light = patterns.iter().filter(|pattern| pattern.len() < t.min(MAX_FEW));
            patterns.extend(light.map(|old| [&old[..], &[location]].concat()).collect::<Vec<_>>());
        }
        let power_sum = |pattern: &[u16], j: u32| {
            pattern.iter().fold(0, |sum, &at| sum ^ field.exp(u32::from(at) * (2 * j + 1)))
        };
        let syndromes = |pattern: &[u16]| (0..t as u32).map(|j| power_sum(pattern, j)).collect();
        let known: BTreeMap<Vec<u16>, _> = patterns.iter().map(|p| (syndromes(p), p)).collect();
        let few = FewErrors::new(&field, t);
        for all in 0..q.pow(t as u32) {
            let odd: Vec<u16> = (0..t as u32).map(|j| (all / q.pow(j) % q) as u16).collect();
            match few.errors(&field, &odd) {
                Few::Found { mut locations, count } => {
                    locations[..count].sort_unstable();
                    assert_eq!(known[&odd][..], locations[..count]);
                }
                Few::More => assert!(!known.contains_key(&odd), "{q} {odd:?}"),
                Few::Unknown => assert_eq!(odd[0], 0),
            }
        }
    }
}
