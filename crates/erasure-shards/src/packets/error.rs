/// Why a setting, a packet or a datagram was refused. No other packet is affected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PacketError {
    /// A setting or a length is outside its range.
    #[error("{what} is {value}, but must be from {least} to {most}")]
    #[non_exhaustive]
    Range {
        /// Its name.
        what: &'static str,
        /// Its value.
        value: usize,
        /// The least allowed.
        least: usize,
        /// The most allowed.
        most: usize,
    },
    /// A datagram is none that a sender writes.
    #[error("the datagram is malformed: {0}")]
    Malformed(&'static str),
    /// Parity does not agree with what has come of its group.
    #[error("the parity does not fit the other datagrams of its group")]
    Inconsistent,
}

pub fn in_range(
    what: &'static str,
    value: usize,
    least: usize,
    most: usize,
) -> Result<usize, PacketError> {
    if (least..=most).contains(&value) {
        Ok(value)
    } else {
        Err(PacketError::Range { what, value, least, most })
    }
}

#[cfg(feature = "std")]
impl From<PacketError> for std::io::Error {
    fn from(error: PacketError) -> Self {
        Self::new(std::io::ErrorKind::InvalidData, error)
    }
}
