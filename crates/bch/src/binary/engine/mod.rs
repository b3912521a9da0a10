//! The seam between a binary code and the ways to compute it.

mod inline;
#[cfg_attr(not(feature = "alloc"), path = "no_heap.rs")]
mod prepared;

pub use inline::Inline;
pub use prepared::Prepared;

/// An engine knows the field and the generator, and takes words of any length that the code allows.
pub trait Engine {
    /// Overwrites `remainder` with that of stored bytes, times x^(n - k).
    fn remainder(&self, data: &[u8], remainder: &mut [u64]);

    /// Finds at most `max_errors` errors whose remainder is `difference`. If all lie in a word of
    /// `len` bits, shows their locations to `found`, and returns their number.
    fn locate(
        &self,
        difference: &[u64],
        len: usize,
        max_errors: usize,
        found: &mut dyn FnMut(&[u16]),
    ) -> Option<usize>;
}
