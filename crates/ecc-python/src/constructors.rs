//! Codes by their parameters.

use bch::BinaryBuilder;
use block_code::{Code as _, Interleaved, Padded, Padding, check};
use gf_core::{Element, Gf, default_polynomial};
use pyo3::prelude::*;
use reed_solomon::Builder;

use crate::code::Code;
use crate::codec::Width;
use crate::errors::bad_value;
use crate::pickling::Recipe;

/// GF(2^m), by default from its usual polynomial.
pub fn field<E: Element>(m: usize, polynomial: Option<u32>, generator: u32) -> PyResult<Gf<E>> {
    let q: u32 = 1 << check::in_range("m", m, 2, 16).map_err(bad_value)?;
    let polynomial: u32 =
        polynomial.map_or_else(|| default_polynomial(q), Ok).map_err(bad_value)?;
    Gf::with_generator(q, polynomial, generator).map_err(bad_value)
}

fn bit_length(number: usize) -> usize {
    (usize::BITS - number.leading_zeros()) as usize
}

fn degree(polynomial: Option<u32>) -> Option<usize> {
    polynomial.map(|polynomial| polynomial.max(1).ilog2() as usize)
}

fn interleaved<S: Width>(builder: Builder<Gf<S>>, depth: usize) -> PyResult<Code> {
    let code = builder.build().map_err(bad_value)?;
    Ok(match depth {
        1 => Code::on_symbols(code),
        _ => Code::on_symbols(Padded::new(
            Interleaved::new(code, depth).map_err(bad_value)?,
            Padding::ZerosInFront,
        )),
    })
}

/// The (n, k) Reed-Solomon code over GF(2^m), whose roots are generator^(root_step (first_root + i)).
///
/// By default m is the degree of `polynomial`, or else 8, or as many bits as n needs. `depth` words
/// are interleaved in a block.
#[pyclass(frozen, extends = Code, module = "ecc_codes")]
pub struct ReedSolomon;

#[pymethods]
impl ReedSolomon {
    #[new]
    #[pyo3(signature = (n, k, *, m = None, polynomial = None, generator = 2, first_root = 0, root_step = 1, depth = 1))]
    #[allow(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn new(
        py: Python<'_>,
        n: usize,
        k: usize,
        m: Option<usize>,
        polynomial: Option<u32>,
        generator: u32,
        first_root: u32,
        root_step: u32,
        depth: usize,
    ) -> PyResult<PyClassInitializer<Self>> {
        let m: usize = m.or(degree(polynomial)).unwrap_or(bit_length(n).clamp(8, 16));
        let code: Code = match m {
            ..=8 => interleaved::<u8>(
                Builder::new(field(m, polynomial, generator)?, n, k)
                    .first_root(first_root)
                    .root_step(root_step),
                depth,
            ),
            _ => interleaved::<u16>(
                Builder::new(field(m, polynomial, generator)?, n, k)
                    .first_root(first_root)
                    .root_step(root_step),
                depth,
            ),
        }?;
        let names = "n k m polynomial generator first_root root_step depth";
        let recipe = Recipe::of_class::<Self>(
            py,
            names,
            (n, k, m, polynomial, generator, first_root, root_step, depth),
        )?;
        Ok(PyClassInitializer::from(code.built_by(recipe)).add_subclass(Self))
    }
}

/// The binary BCH code for `t` bit errors, with the bytes of Linux and of bchlib: the data, then the ECC.
///
/// Give `m`, `polynomial` or `data_bytes`. `swap_bits` takes each byte lowest bit first, and
/// `inverted` makes an erased flash page valid, as Linux's NAND layer does.
#[pyclass(frozen, extends = Code, module = "ecc_codes")]
pub struct Bch;

#[pymethods]
impl Bch {
    #[new]
    #[pyo3(signature = (t, *, m = None, polynomial = None, data_bytes = None, swap_bits = false, inverted = false))]
    fn new(
        py: Python<'_>,
        t: usize,
        m: Option<usize>,
        polynomial: Option<u32>,
        data_bytes: Option<usize>,
        swap_bits: bool,
        inverted: bool,
    ) -> PyResult<PyClassInitializer<Self>> {
        let has_room = |bytes: usize, m: usize| {
            bytes.saturating_mul(8).saturating_add(t.saturating_mul(m)) < 1 << m
        };
        let for_data: Option<usize> =
            data_bytes.map(|bytes| (5..16).find(|&m| has_room(bytes, m)).unwrap_or(16));
        let m: usize = m
            .or(degree(polynomial))
            .or(for_data)
            .ok_or_else(|| bad_value("give m, polynomial or data_bytes"))?;
        let builder = BinaryBuilder::new(field(m, polynomial, 2)?, t).nominal_parity(true);
        let builder: BinaryBuilder = builder.reflected(swap_bits).inverted(inverted);
        let most: usize = builder.clone().build_inline().map_err(bad_value)?.k() / 8;
        let bytes: usize =
            check::in_range("the number of data bytes", data_bytes.unwrap_or(most), 1, most)
                .map_err(bad_value)?;
        let code = Code::on_bytes(builder.data_bits(8 * bytes).build().map_err(bad_value)?);
        let names = "t m polynomial data_bytes swap_bits inverted";
        let recipe =
            Recipe::of_class::<Self>(py, names, (t, m, polynomial, bytes, swap_bits, inverted))?;
        Ok(PyClassInitializer::from(code.built_by(recipe)).add_subclass(Self))
    }
}
