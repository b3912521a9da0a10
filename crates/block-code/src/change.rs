use crate::Symbol;

/// One symbol that a decoder changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Change<S> {
    /// Where it stands in the word, from 0.
    pub position: usize,
    /// The value as received.
    pub received: S,
    /// The value after correction.
    pub corrected: S,
}

/// The places where two words differ, in order. Needs no heap.
pub fn changes<'a, S: Symbol>(
    received: &'a [S],
    corrected: &'a [S],
) -> impl Iterator<Item = Change<S>> + 'a {
    let pairs = received.iter().zip(corrected).enumerate();
    pairs
        .filter(|(_, (received, corrected))| received != corrected)
        .map(|(position, (&received, &corrected))| Change { position, received, corrected })
}
