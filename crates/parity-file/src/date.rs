//! Modification times, as signed nanoseconds since 1970.

use std::fs::File;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

pub const SECOND: i128 = 1_000_000_000;

/// The units in which file systems and archives keep time: NTFS, `utimes`, exFAT, tar and FAT.
const UNITS: [i128; 6] = [1, 100, 1000, SECOND / 100, SECOND, 2 * SECOND];

pub fn unix_time(time: SystemTime) -> i128 {
    match time.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_nanos() as i128,
        Err(before) => -(before.duration().as_nanos() as i128),
    }
}

pub fn system_time(nanoseconds: i128) -> Option<SystemTime> {
    let seconds: u64 = (nanoseconds / SECOND).unsigned_abs().try_into().ok()?;
    let distance = Duration::new(seconds, (nanoseconds % SECOND).unsigned_abs() as u32);
    if nanoseconds < 0 {
        UNIX_EPOCH.checked_sub(distance)
    } else {
        UNIX_EPOCH.checked_add(distance)
    }
}

/// Whether `found` is `recorded`, perhaps rounded up or down by a copy. Being near is not enough:
/// a script edits a file within milliseconds of protecting it.
pub fn is_same(recorded: i128, found: i128) -> bool {
    UNITS.iter().any(|&unit| found % unit == 0 && found.abs_diff(recorded) < unit as u128)
}

/// The coarsest unit to which a date may have been rounded.
pub fn unit_of(date: i128) -> i128 {
    UNITS.into_iter().rfind(|unit| date % unit == 0).unwrap_or(1)
}

/// Our own writes must not look like an edit later. Only the owner may set the time.
pub fn set_date(file: &File, date: Option<SystemTime>) {
    if let Some(date) = date {
        let _ = file.set_modified(date);
    }
}
