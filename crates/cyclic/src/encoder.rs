pub use algebraic_decoder::division::shift_in;
use gf_core::{Element, Field};

/// How a word's symbols map to powers of x. The data comes first in both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The first symbol is the highest power, and shortening drops leading zeros: as on the wire.
    #[default]
    HighFirst,
    /// The first symbol is the constant term, and shortening drops zeros between data and parity:
    /// as in Blaum's notes.
    LowFirst,
}

/// Computes the parity that makes `data` a codeword, with a shift register.
///
/// `generator` is monic, constant term first, and its degree is the length of `parity`. Its
/// leading one may be left out.
pub fn systematic_parity<F: Field>(
    field: &F,
    generator: &[F::Element],
    order: Order,
    mut data: impl DoubleEndedIterator<Item = F::Element>,
    parity: &mut [F::Element],
) {
    parity.fill(F::Element::ZERO);
    while let Some(symbol) = if order == Order::HighFirst { data.next() } else { data.next_back() }
    {
        shift_in(field, generator, symbol, parity);
    }
    if order == Order::HighFirst {
        parity.reverse();
    }
}
