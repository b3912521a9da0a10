//! What becomes of the rows that a kernel for shards computes.

/// It has a row for each output.
pub enum Sink<'s, 'a> {
    /// They replace these.
    Overwrite(&'s mut [&'a mut [u8]]),
    /// They are compared with other rows.
    Compare {
        /// The rows that they should equal.
        expected: &'s [&'a [u8]],
        /// Made non-zero at each byte where one differs. Its other bytes keep their value.
        differences: &'s mut [u8],
    },
}
