//! What happens to a folder between commands.

use std::fs;
use std::rc::Rc;
use std::time::Duration;

use super::world::{Known, World, is_leftover};

impl World {
    /// Files of one size and one date are the hardest to tell apart, so many folders have those.
    pub fn populate(&mut self) {
        let scale = if self.rng.usize(..25) == 0 { 200_000 } else { 12_000 };
        let common_len = self.rng.bool().then(|| self.rng.usize(500..2 * scale));
        let common_date = self.rng.bool().then(|| self.later());
        fs::create_dir(self.path("")).unwrap();
        for _ in 0..self.rng.usize(1..30) {
            let len = match self.rng.usize(..20) {
                0 => self.rng.usize(..3) * 40,
                _ => common_len.unwrap_or_else(|| self.rng.usize(500..2 * scale)),
            };
            let (name, date) = (self.fresh_name(), common_date.unwrap_or_else(|| self.later()));
            match (self.rng.usize(..20), self.any_name()) {
                (0, Some(twin)) => {
                    self.create(&name, Known::new(self.files[&twin].bytes.clone(), date))
                }
                (1, Some(link)) => {
                    self.create(&name, self.files[&link].clone());
                    fs::remove_file(self.path(&name)).unwrap();
                    fs::hard_link(self.path(&link), self.path(&name)).unwrap();
                }
                _ => {
                    let bytes = Rc::new(self.random(len));
                    self.create(&name, Known::new(bytes, date));
                }
            }
        }
    }

    /// Puts `new` in the place of `removed` bytes, and leaves the date.
    fn wound(&mut self, name: &str, removed: usize, new: Vec<u8>) {
        let mut bytes = self.files[name].bytes.to_vec();
        let at = self.rng.usize(..=bytes.len() - removed);
        let size = removed.max(new.len());
        self.history.push(format!(
            "{name}: {removed} of {} bytes at {at} become {}",
            bytes.len(),
            new.len()
        ));
        bytes.splice(at..at + removed, new);
        let bytes = Rc::new(bytes);
        self.change(name, |known| {
            known.bytes = bytes.clone();
            known.wounds.push(size);
        });
    }

    fn damage(&mut self, name: &str) {
        let len = self.files[name].bytes.len();
        let (sector, few) = (len.min([512, 4096][self.rng.usize(..2)]), self.rng.usize(1..60));
        let (removed, new) = match self.rng.usize(..8) {
            0..4 => (len.min(1), self.random(len.min(1))),
            4 => (sector, vec![0; sector]),
            5 => (sector, self.random(sector)),
            6 => (0, self.random(few)),
            _ => (len.min(few), Vec::new()),
        };
        self.wound(name, removed, new);
    }

    fn edit(&mut self, name: &str) {
        let mut bytes = self.files[name].bytes.to_vec();
        let (kind, len) = (self.rng.usize(..4), self.rng.usize(1..9000));
        match kind {
            0 if !bytes.is_empty() => *self.rng.choice(bytes.iter_mut()).unwrap() ^= 0x20,
            1 => bytes = self.random(bytes.len()),
            2 => bytes = self.random(len),
            _ => bytes.extend(self.random(len)),
        }
        self.history.push(format!("edit {name} in way {kind}"));
        let edited = Known { is_fresh_edit: true, ..Known::new(Rc::new(bytes), self.later()) };
        self.change(name, |known| *known = edited.clone());
    }

    /// Gives every file a new date: that of a copy, which splits hard links, or one an hour off.
    fn redate_all(&mut self) {
        let (is_copy, mut time) = (self.rng.bool(), self.later());
        self.history.push(if is_copy { "copy the folder" } else { "shift all dates" }.to_owned());
        for (name, known) in self.files.clone() {
            time += Duration::from_micros(self.rng.u64(..8000));
            let date = if is_copy { time } else { known.date + Duration::from_secs(3600) };
            let is_fresh_edit = known.is_fresh_edit && !is_copy;
            self.create(&name, Known { date, is_fresh_edit, ..known });
        }
    }

    fn exchange(&mut self, one: &str, other: &str) {
        self.history.push(format!("exchange {one} and {other}"));
        self.rename(one, "between");
        self.rename(other, one);
        self.rename("between", other);
    }

    fn rot_recovery_file(&mut self) {
        let path = self.place.path().join("p.ecc");
        let mut bytes = fs::read(&path).unwrap();
        *self.rng.choice(bytes.iter_mut()).unwrap() ^= 1;
        self.history.push("the recovery file rots".to_owned());
        fs::write(path, bytes).unwrap();
    }

    pub fn happen(&mut self) {
        let (Some(name), Some(other), fresh) =
            (self.any_name(), self.any_name(), self.fresh_name())
        else {
            return;
        };
        let event = match self.rng.usize(..24) {
            0..7 => return self.damage(&name),
            7..10 => return self.edit(&name),
            10..12 => return self.redate_all(),
            12..14 if name != other => return self.exchange(&name, &other),
            14 => {
                let names: Vec<String> =
                    self.files.keys().filter(|name| !is_leftover(name)).cloned().collect();
                return names.chunks_exact(2).for_each(|pair| self.exchange(&pair[0], &pair[1]));
            }
            15 => return self.rot_recovery_file(),
            16 if name != other => {
                self.rename(&name, &other);
                format!("move {name} over {other}")
            }
            17 => {
                let date = if self.rng.bool() { self.later() } else { self.files[&name].date };
                self.create(&fresh, Known { origin: None, date, ..self.files[&name].clone() });
                format!("copy {name} to {fresh}")
            }
            18 | 19 => {
                fs::remove_file(self.path(&name)).unwrap();
                self.files.remove(&name);
                format!("delete {name}")
            }
            20 => {
                let date = self.later();
                self.change(&name, |known| (known.date, known.date_is_plain) = (date, false));
                format!("touch {name}")
            }
            21 => {
                self.rename(&name, &fresh);
                let (bytes, date) = (self.random(self.files[&fresh].bytes.len()), self.later());
                self.create(
                    &name,
                    Known { is_fresh_edit: true, ..Known::new(Rc::new(bytes), date) },
                );
                format!("rename {name} to {fresh}, and give a new file its name")
            }
            _ => {
                self.rename(&name, &fresh);
                format!("rename {name} to {fresh}")
            }
        };
        self.history.push(event);
    }
}
