//! Minimal polynomials, and factoring by Berlekamp's method.
//!
//! A polynomial v with v^q = v modulo f is a constant modulo each factor of f. A scrambled one is
//! likely to give two factors different constants, and a gcd then parts them.

use alloc::{vec, vec::Vec};

use gf_core::{Element, Embedding, Field, Matrix};

use crate::{Cosets, Poly, PolyError, error::within};

/// The greatest n for which x^n - 1 is factored.
pub const MAX_FACTOR_LEN: usize = 4096;

/// Factoring takes the cube of this many steps.
const MAX_FACTOR_DEGREE: u64 = 512;

/// The monic polynomial of least degree over the small field that has `element` as a root.
///
/// # Errors
/// An element that is not in the large field.
pub fn minimal_polynomial<S: Field, L: Field>(
    embedding: &Embedding<S, L>,
    element: L::Element,
) -> Result<Poly<S>, PolyError> {
    let small: &S = embedding.small();
    let large: &L = embedding.large();
    let product = Poly::from_roots(
        large.borrowed(),
        large.conjugates(element, small.q()).into_iter().flatten(),
    )?;
    let coefficients = product
        .coefficients()
        .iter()
        .map(|&c| embedding.preimage(c).expect("conjugates multiply into the subfield"));
    Poly::new(small.clone(), coefficients.collect::<Vec<_>>())
}

/// The monic irreducible factors of x^n - 1 and their multiplicities, by degree and then in
/// integer order. The characteristic may divide n.
///
/// # Errors
/// An `n` of zero or above [`MAX_FACTOR_LEN`].
pub fn factor_x_n_minus_1<F: Field>(
    field: &F,
    n: usize,
) -> Result<Vec<(Poly<F>, usize)>, PolyError> {
    within("n", n as u64, MAX_FACTOR_LEN as u64)?;
    let mut core = n;
    while core.is_multiple_of(field.characteristic() as usize) {
        core /= field.characteristic() as usize;
    }
    let cosets = Cosets::new(field.q(), core as u32)?;
    let mut leader_of = vec![0; core];
    for leader in cosets.leaders() {
        cosets.of(leader).for_each(|member| leader_of[member as usize] = leader as usize);
    }
    // Modulo x^n - 1, v^q = v means equal coefficients along each coset.
    let probe = |scramble: &mut dyn FnMut() -> F::Element| {
        let mut coefficients: Vec<F::Element> = vec![F::Element::ZERO; core];
        for (power, &leader) in leader_of.iter().enumerate() {
            coefficients[power] = if leader == power { scramble() } else { coefficients[leader] };
        }
        coefficients
    };
    let factors =
        split_fully(Poly::x_n_minus_1(field.clone(), core)?, cosets.leaders().count(), probe);
    Ok(sorted(factors.into_iter().map(|factor| (factor, n / core)).collect()))
}

impl<F: Field> Poly<F> {
    /// The monic irreducible factors and their multiplicities, by degree and then in integer order.
    /// Their product times the leading coefficient is the polynomial; a constant has none.
    ///
    /// # Errors
    /// A degree above 512.
    ///
    /// ```
    /// let poly = gf_poly::Poly::from_integer(gf_core::Gf2::new(), 0b11011);
    /// let shown: Vec<_> = poly.factor()?.iter().map(|(f, times)| format!("({f})^{times}")).collect();
    /// assert_eq!(shown, ["(1 + x)^2", "(1 + x + x^2)^1"]);
    /// # Ok::<(), gf_poly::PolyError>(())
    /// ```
    #[doc(alias = "factors")]
    pub fn factor(&self) -> Result<Vec<(Self, usize)>, PolyError> {
        within("the degree", self.degree().unwrap_or(0).max(1) as u64, MAX_FACTOR_DEGREE)?;
        let mut factors: Vec<(Self, usize)> = Vec::new();
        let mut rest: Self = self.monic();
        // `rest` to this power is what is left of the polynomial.
        let mut exponent: usize = 1;
        while rest.degree() > Some(0) {
            // Each factor once, but for those whose multiplicity the characteristic divides.
            let square_free: Self = &rest / &rest.gcd(&rest.derivative());
            for factor in square_free.distinct_factors() {
                let mut times: usize = 0;
                while let Some((quotient, _)) =
                    rest.div_rem(&factor).filter(|(_, left)| left.is_zero())
                {
                    rest = quotient;
                    times += exponent;
                }
                factors.push((factor, times));
            }
            rest = rest.characteristic_root();
            exponent *= self.field().characteristic() as usize;
        }
        Ok(sorted(factors))
    }

    /// The p-th root of a p-th power.
    fn characteristic_root(&self) -> Self {
        let field: &F = self.field();
        let terms = self.coefficients().iter().step_by(field.characteristic() as usize);
        self.with(terms.map(|&term| field.pow(term, field.q() / field.characteristic())).collect())
    }

    /// The factors of a monic polynomial that has none twice.
    fn distinct_factors(self) -> Vec<Self> {
        let Some(degree @ 1..) = self.degree() else { return Vec::new() };
        let field: F = self.field().clone();
        let frobenius: Self =
            self.x().pow_mod(field.q().into(), &self).expect("the modulus has a degree");
        let next = |power: &Self| Some(&(power * &frobenius) % &self);
        let images: Vec<Self> =
            core::iter::successors(Some(Self::one(field.clone())), next).take(degree).collect();
        // Column j is x^(q j) - x^j, so the null space holds the v with v^q = v.
        let entry = |row: usize, column: usize| {
            field.sub(images[column].coefficient(row), F::Element::truncate((row == column).into()))
        };
        let basis: Matrix<F> = Matrix::from_fn(field.clone(), degree, degree, entry)
            .and_then(|matrix| matrix.null_space())
            .expect("the degree is limited");
        let probe = |scramble: &mut dyn FnMut() -> F::Element| {
            let mut coefficients: Vec<F::Element> = vec![F::Element::ZERO; degree];
            basis.rows().for_each(|row| field.add_scaled(&mut coefficients, scramble(), row));
            coefficients
        };
        split_fully(self, basis.shape().0, probe)
    }
}

fn sorted<F: Field>(mut factors: Vec<(Poly<F>, usize)>) -> Vec<(Poly<F>, usize)> {
    factors.sort_by_cached_key(|(factor, _)| {
        (factor.degree(), factor.coefficients().iter().rev().copied().collect::<Vec<F::Element>>())
    });
    factors
}

/// Splits a polynomial that has `count` factors. `probe` makes a v from scrambled elements.
fn split_fully<F: Field>(
    poly: Poly<F>,
    count: usize,
    probe: impl Fn(&mut dyn FnMut() -> F::Element) -> Vec<F::Element>,
) -> Vec<Poly<F>> {
    let q: u32 = poly.field().q();
    let mut state: u64 = 0;
    let mut scramble = || {
        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
        F::Element::truncate((state >> 32) as u32 % q)
    };
    let mut factors: Vec<Poly<F>> = vec![poly];
    while factors.len() < count {
        let probe: Poly<F> = factors[0].with(probe(&mut scramble));
        factors = factors.into_iter().flat_map(|factor| split(factor, &probe)).collect();
    }
    factors
}

/// Parts `factor` by a property that half of all constants have: being a square, or in
/// characteristic 2 having trace zero.
fn split<F: Field>(factor: Poly<F>, probe: &Poly<F>) -> Vec<Poly<F>> {
    let field: &F = factor.field();
    let probe: Poly<F> = probe % &factor;
    if probe.degree() < Some(1) {
        return vec![factor];
    }
    let test = if field.characteristic() == 2 {
        (1..field.degree()).fold(probe.clone(), |sum, _| &(&(&sum * &sum) % &factor) + &probe)
    } else {
        probe.pow_mod((field.q() / 2).into(), &factor).unwrap_or(probe) - Poly::one(field.clone())
    };
    let part = factor.gcd(&test);
    if part.degree() == Some(0) || part == factor {
        vec![factor]
    } else {
        vec![&factor / &part, part]
    }
}
