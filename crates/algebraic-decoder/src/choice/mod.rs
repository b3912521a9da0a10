//! Which method a stage takes. Each family of codes has one file here, with all its thresholds.
//!
//! Every method is right on all that it accepts, so a threshold only chooses. Beside each stands
//! its gain: the time without the method over the time with it, on a workload of
//! `cargo bench -p benches --features force --bench methods`, on an AMD Zen 5, with GFNI where
//! the method can use it. A method that gains under about 10% goes.

pub mod binary;
#[cfg(feature = "bytes")]
pub mod bytes;
#[cfg(feature = "force")]
mod force;
#[cfg(feature = "shards")]
pub mod shards;
pub mod wide;

#[cfg(feature = "force")]
pub use force::force;
#[cfg(feature = "force")]
use force::forced;

/// A special method, in place of a plainer one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is described where it is chosen")]
pub enum Method {
    ShortParity,
    Halves,
    SyndromesByThirds,
    DoubleSteps,
    RootsByThirds,
    ConstantPowers,
    OneError,
    Filling,
    Places,
    Lanes,
    LaneSolver,
    Rows,
    Gather,
    ErasedRows,
    Slices,
    WideDigits,
    Pairs,
    Matrix,
    Phases,
    SyndromeMatrix,
    Chirp,
    Multiples,
    VectorSolver,
    Formulas,
    Traces,
    VectorValues,
    Carryless,
    ByWords,
    ByteTables,
    FewErrors,
    Unrolled,
    Splitting,
    Lists,
    Stagger,
    Alignment,
    FewLosses,
    Transform,
    Fusion,
}

#[cfg(not(feature = "force"))]
#[inline(always)]
fn forced(_: Method) -> Option<bool> {
    None
}

/// Whether to take a method.
#[inline(always)]
fn choose(method: Method, pays: bool) -> bool {
    forced(method).unwrap_or(pays)
}

/// The least size that takes a method.
#[allow(dead_code, reason = "some families are not compiled")]
#[inline(always)]
fn from(method: Method, least: usize) -> usize {
    forced(method).map_or(least, |is_on| if is_on { 0 } else { usize::MAX })
}
