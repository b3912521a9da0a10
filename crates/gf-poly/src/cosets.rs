use gf_core::internal::gcd;

use crate::PolyError;

/// The cyclotomic cosets of q modulo n: the orbits of multiplication by q.
///
/// ```
/// let cosets = gf_poly::Cosets::new(2, 15)?;
/// assert!(cosets.leaders().eq([0, 1, 3, 5, 7]));
/// assert!(cosets.of(3).eq([3, 6, 12, 9]));
/// # Ok::<(), gf_poly::PolyError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cosets {
    q: u32,
    n: u32,
}

impl Cosets {
    /// The cosets of `q` modulo `n`.
    ///
    /// # Errors
    /// [`PolyError::NotCoprime`] if n is zero or has a factor in common with q.
    pub fn new(q: u32, n: u32) -> Result<Self, PolyError> {
        let are_coprime: bool = n > 0 && gcd(q, n) == 1;
        if are_coprime { Ok(Self { q, n }) } else { Err(PolyError::NotCoprime { q, n }) }
    }

    /// The coset of `member`, starting with it.
    pub fn of(self, member: u32) -> impl Iterator<Item = u32> {
        let first = member % self.n;
        core::iter::successors(Some(first), move |&last| {
            Some((u64::from(last) * u64::from(self.q) % u64::from(self.n)) as u32)
                .filter(|&next| next != first)
        })
    }

    /// The least member of each coset, rising.
    pub fn leaders(self) -> impl Iterator<Item = u32> {
        (0..self.n).filter(move |&first| self.of(first).all(|member| member >= first))
    }
}
