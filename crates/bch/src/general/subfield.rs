use cyclic::algebraic::Alphabet;
use gf_core::{Embedding, Field};

/// Symbols from a subfield. An error value outside it makes the decoder fail.
#[derive(Clone, Debug)]
pub struct Subfield<S, L>(pub Embedding<S, L>);

impl<S: Field, L: Field> Alphabet<L::Element> for Subfield<S, L> {
    type Symbol = S::Element;

    fn size(&self) -> u32 {
        self.0.small().q()
    }
    fn element(&self, symbol: S::Element) -> L::Element {
        self.0.image(symbol)
    }
    fn symbol(&self, element: L::Element) -> Option<S::Element> {
        self.0.preimage(element)
    }
}
