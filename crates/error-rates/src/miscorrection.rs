//! The chance that a word falls within the radius of another codeword than was sent.
//!
//! Take zero as sent, and a codeword of weight w. The word lies within t of it if it misses b of its
//! w symbols and has j errors among the other n - w, with b + j ≤ t. Both counts are binomial.

/// The most terms, n times t, that are summed.
const MAX_TERMS: usize = 1 << 22;

/// The logarithm of a sum, from those of its terms.
fn ln_sum(a: f64, b: f64) -> f64 {
    let (least, most) = (a.min(b), a.max(b));
    if least == f64::NEG_INFINITY { most } else { most + (least - most).exp().ln_1p() }
}

pub struct Spheres {
    n: usize,
    t: usize,
    ln_factorials: Vec<f64>,
}

impl Spheres {
    /// `None` if the sum would be too long.
    pub fn new(n: usize, t: usize) -> Option<Self> {
        let ln_factorials = || (0..=n).map(|count| libm::lgamma(count as f64 + 1.0)).collect();
        (n.saturating_mul(t + 1) <= MAX_TERMS).then(|| Self {
            n,
            t,
            ln_factorials: ln_factorials(),
        })
    }

    pub fn ln_choices(&self, n: usize, chosen: usize) -> f64 {
        self.ln_factorials[n] - self.ln_factorials[chosen] - self.ln_factorials[n - chosen]
    }

    /// The logarithm of the chance of `count` successes in `n` trials, from those of one success and
    /// one failure.
    fn ln_binomial(&self, n: usize, count: usize, [success, failure]: [f64; 2]) -> f64 {
        let power =
            |ln: f64, exponent: usize| if exponent == 0 { 0.0 } else { ln * exponent as f64 };
        match count <= n {
            true => self.ln_choices(n, count) + power(success, count) + power(failure, n - count),
            false => f64::NEG_INFINITY,
        }
    }

    /// The chance, where a symbol is wrong with probability `p` and then is any of the `q` - 1
    /// others alike. `ln_count` gives the logarithm of the codewords of a weight.
    pub fn chance(&self, q: u32, p: f64, ln_count: impl Fn(usize) -> f64) -> f64 {
        let same = p / f64::from(q - 1);
        let [missing, erring] = [[(-same).ln_1p(), same.ln()], [p.ln(), (-p).ln_1p()]];
        let mut total = f64::NEG_INFINITY;
        for weight in (1..=self.n).filter(|&weight| ln_count(weight).is_finite()) {
            let (mut at_most_missed, mut within) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
            for missed in 0..=self.t {
                at_most_missed = ln_sum(at_most_missed, self.ln_binomial(weight, missed, missing));
                within = ln_sum(
                    within,
                    at_most_missed + self.ln_binomial(self.n - weight, self.t - missed, erring),
                );
            }
            total = ln_sum(total, ln_count(weight) + within);
        }
        total.exp()
    }
}
