//! Minimal polynomials, and the factors of x^n - 1.

use alloc::{vec, vec::Vec};

use gf_core::{Element, Embedding, Field};

use crate::{Cosets, Poly, PolyError, error::within};

/// The greatest n for which x^n - 1 is factored.
pub const MAX_FACTOR_LEN: usize = 4096;

/// The monic polynomial of least degree over the small field that has `element` as a root.
///
/// # Errors
/// An element that is not in the large field.
pub fn minimal_polynomial<S: Field, L: Field>(
    embedding: &Embedding<S, L>,
    element: L::Element,
) -> Result<Poly<S>, PolyError> {
    let (small, large) = (embedding.small(), embedding.large());
    let product = Poly::from_roots(
        large.borrowed(),
        large.conjugates(element, small.q()).into_iter().flatten(),
    )?;
    let coefficients =
        product.coefficients().iter().map(|&c| embedding.preimage(c).unwrap_or_default());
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
    let count = cosets.leaders().count();
    let mut factors = vec![Poly::x_n_minus_1(field.clone(), core)?];
    // A polynomial with equal coefficients along each coset is a constant modulo each factor
    // (Berlekamp), and a scrambled one is likely to give two factors different constants.
    let mut state = 0u64;
    while factors.len() < count {
        let mut coefficients = vec![F::Element::ZERO; core];
        for (power, &leader) in leader_of.iter().enumerate() {
            state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
            let fresh = F::Element::truncate((state >> 32) as u32 % field.q());
            coefficients[power] = if leader == power { fresh } else { coefficients[leader] };
        }
        let probe = Poly::new(field.clone(), coefficients)?;
        factors = factors.into_iter().flat_map(|factor| split(factor, &probe)).collect();
    }
    factors.sort_by_cached_key(|factor| {
        (factor.degree(), factor.reciprocal().coefficients().to_vec())
    });
    Ok(factors.into_iter().map(|factor| (factor, n / core)).collect())
}

/// Parts `factor` by a property that half of all constants have: being a square, or in
/// characteristic 2 having trace zero.
fn split<F: Field>(factor: Poly<F>, probe: &Poly<F>) -> Vec<Poly<F>> {
    let (field, probe) = (factor.field(), probe % &factor);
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
