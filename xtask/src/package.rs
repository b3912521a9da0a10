//! The libraries under the names that they have in the registry, where some of ours are taken.
//! Nothing is published.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use toml_edit::{Array, DocumentMut, Item, value};
use walkdir::WalkDir;

use crate::{cargo, execute, root};

const PREFIX: &str = "ecc-codes-";

fn work_folder() -> PathBuf {
    root().join("target/registry")
}

fn read_manifest(folder: &Path) -> Result<DocumentMut> {
    Ok(fs::read_to_string(folder.join("Cargo.toml"))?.parse()?)
}

/// Copies a crate, with its licences in the place of the links to them.
fn copy_tree(from: &Path, to: &Path) -> Result<()> {
    for entry in WalkDir::new(from).follow_links(true) {
        let entry = entry?;
        let target = to.join(entry.path().strip_prefix(from)?);
        match entry.file_type().is_dir() {
            true => fs::create_dir_all(target)?,
            false => drop(fs::copy(entry.path(), target)?),
        }
    }
    Ok(())
}

/// Only the package gets another name. The library keeps its own, and so does its users' code.
fn stage_library(name: &str, staged: &Path) -> Result<()> {
    let folder = staged.join("crates").join(name);
    copy_tree(&root().join("crates").join(name), &folder)?;
    let (package, library) = (format!("{PREFIX}{name}"), name.replace('-', "_"));
    let mut manifest = read_manifest(&folder)?;
    manifest["package"]["name"] = value(&package);
    manifest["package"]["readme"] = value("README.md");
    manifest["package"]["documentation"] = value(format!("https://docs.rs/{package}"));
    manifest["lib"]["name"] = value(&library);
    if let Some(itself) =
        manifest.get_mut("dev-dependencies").and_then(|all| all.as_table_mut()?.get_mut(name))
    {
        itself["package"] = value(&package);
    }
    fs::write(folder.join("Cargo.toml"), manifest.to_string())?;

    let readme = fs::read_to_string(folder.join("README.md"))?;
    let (_title, text) = readme.split_once('\n').context("a README has a title")?;
    let usage = format!("Add it with `cargo add {package}`. In code it is `{library}`.");
    Ok(fs::write(folder.join("README.md"), format!("# {package}\n\n{usage}\n{text}"))?)
}

/// Makes a workspace of the libraries, and returns their names and their version.
fn stage(staged: &Path) -> Result<(Vec<String>, String)> {
    let mut manifest = read_manifest(root())?;
    let workspace = &mut manifest["workspace"];
    let mut names = Vec::new();
    let dependencies = workspace["dependencies"].as_table_mut().context("no dependencies")?;
    for (name, dependency) in dependencies.iter_mut().filter(|(_, item)| item.get("path").is_some())
    {
        dependency["package"] = value(format!("{PREFIX}{}", name.get()));
        stage_library(name.get(), staged)?;
        names.push(name.get().to_owned());
    }
    workspace["members"] = value(Array::from_iter(["crates/*"]));
    workspace["exclude"] = Item::None;
    let version = workspace["package"]["version"].as_str().context("no version")?.to_owned();
    manifest["profile"] = Item::None;
    fs::write(staged.join("Cargo.toml"), manifest.to_string())?;
    Ok((names, version))
}

/// Builds and runs the programs of `xtask/weight`, with nothing of ours but the packages.
fn try_as_user(packages: &Path, names: &[String], version: &str) -> Result<()> {
    let user = work_folder().join("user");
    fs::create_dir_all(user.join("src/bin"))?;
    let mut dependencies = String::new();
    let mut patches = String::new();
    for name in names {
        let package = format!("{PREFIX}{name}");
        let archive = packages.join(format!("{package}-{version}.crate"));
        execute(Command::new("tar").current_dir(work_folder()).arg("-xzf").arg(archive))?;
        dependencies += &format!("{package} = \"{version}\"\n");
        patches += &format!("{package} = {{ path = \"../{package}-{version}\" }}\n");
    }
    let head = "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n";
    let manifest = format!("{head}[dependencies]\n{dependencies}[patch.crates-io]\n{patches}");
    fs::write(user.join("Cargo.toml"), manifest)?;
    for program in ["message", "shards", "sector", "field", "golay"] {
        let file = format!("{program}.rs");
        fs::copy(root().join("xtask/weight").join(&file), user.join("src/bin").join(&file))?;
        let mut run = cargo("run --quiet --bin");
        execute(run.arg(program).current_dir(&user).stdout(std::process::Stdio::null()))?;
    }
    Ok(())
}

pub fn run() -> Result<()> {
    let _ = fs::remove_dir_all(work_folder());
    let staged = work_folder().join("staged");
    let (names, version) = stage(&staged)?;
    let mut package =
        cargo("package --workspace --no-verify --allow-dirty --exclude-lockfile --quiet");
    execute(package.current_dir(&staged).env("CARGO_TARGET_DIR", staged.join("target")))?;
    try_as_user(&staged.join("target/package"), &names, &version)?;
    println!("{} packages are staged in {}", names.len(), staged.display());
    Ok(())
}
