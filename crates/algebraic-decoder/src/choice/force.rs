//! Overruling the choosers.

extern crate std;

use core::cell::Cell;

use super::Method;

std::thread_local! {
    static FORCED: Cell<Option<(Method, bool)>> = const { Cell::new(None) };
    static WAS_ASKED: Cell<bool> = const { Cell::new(false) };
}

#[inline]
pub fn forced(method: Method) -> Option<bool> {
    let (_, is_on) = FORCED.get().filter(|forced| forced.0 == method)?;
    WAS_ASKED.set(true);
    Some(is_on)
}

/// While `work` builds and uses codes on this thread, the method is taken wherever it is accepted,
/// or never. Returns whether any code had that choice.
pub fn force(method: Method, is_on: bool, work: impl FnOnce()) -> bool {
    FORCED.set(Some((method, is_on)));
    work();
    FORCED.set(None);
    WAS_ASKED.take()
}
