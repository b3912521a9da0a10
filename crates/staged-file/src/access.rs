//! Who may do what with a file, in the terms of Unix.

pub const OWNER: u32 = 0o700;
pub const EVERYONE: u32 = 0o777;

/// Set-user-ID and set-group-ID.
pub const SET_ID: u32 = 0o6000;

/// The owner, the group and the mode of a file or folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    /// The user's number.
    pub owner: u32,
    /// The group's number.
    pub group: u32,
    /// At most 0o7777.
    pub mode: u32,
}

impl Access {
    /// The same, with all rights for the owner, who can then fill a folder.
    #[must_use]
    pub fn open_to_owner(self) -> Self {
        Self { mode: self.mode | OWNER, ..self }
    }

    /// The same, for a program that runs with the rights of whoever starts it.
    #[must_use]
    pub fn without_set_id(self) -> Self {
        Self { mode: self.mode & !SET_ID, ..self }
    }

    /// What a folder lets people do with its contents: reading them takes the right to enter.
    #[must_use]
    pub fn to_contents(self) -> Self {
        let may_enter: u32 = self.mode & 0o111;
        Self { mode: self.mode & (may_enter * 0o7), ..self }
    }
}
