//! How the firmwares tell the emulator their outcome.

#![no_std]

use cortex_m_semihosting::debug;

pub fn exit(has_passed: bool) -> ! {
    loop {
        debug::exit(if has_passed { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(false)
}
