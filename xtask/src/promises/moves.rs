//! Modules that became crates of their own. The semver check does not follow a re-export into
//! another crate, so it is shown the old module as if it had always been that crate. That the old
//! path still leads there is for the released programs to show.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::{Value, json};

pub struct Move {
    pub library: &'static str,
    module: &'static str,
    pub new_crate: &'static str,
}

pub const MOVES: [Move; 1] =
    [Move { library: "reed-solomon", module: "shards", new_crate: "erasure-shards" }];

impl Move {
    /// Takes the module out of rustdoc's description of a release, and returns a description of
    /// the module alone. `None` if the release has no such module.
    pub fn split_off(&self, description: &Path) -> Result<Option<PathBuf>> {
        let mut library: Value = serde_json::from_slice(&fs::read(description)?)?;
        let root = library["root"].to_string();
        let item = |id: &Value| &library["index"][id.to_string()];
        let items =
            library["index"][&root]["inner"]["module"]["items"].as_array().context("no root")?;
        let is_moved =
            |id: &Value| item(id)["name"] == self.module && item(id)["inner"]["module"].is_object();
        let (moved, staying): (Vec<Value>, Vec<Value>) = items.iter().cloned().partition(is_moved);
        let Some(module) = moved.first() else { return Ok(None) };

        let mut new_crate = library.clone();
        new_crate["root"] = module.clone();
        new_crate["index"][module.to_string()]["name"] = json!(self.new_crate.replace('-', "_"));
        new_crate["index"][module.to_string()]["inner"]["module"]["is_crate"] = json!(true);
        new_crate["index"][&root]["inner"]["module"]["items"] = json!([]);
        library["index"][&root]["inner"]["module"]["items"] = json!(staying);

        let split = description.with_file_name(format!("{}.json", self.module));
        fs::write(&split, new_crate.to_string())?;
        fs::write(description, library.to_string())?;
        Ok(Some(split))
    }
}
