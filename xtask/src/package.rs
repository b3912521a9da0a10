//! The libraries and the command under the names that they have in the registry, where some of
//! ours are taken. Nothing is published.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use toml_edit::{Array, DocumentMut, Item, value};
use walkdir::WalkDir;

use crate::{cargo, execute, root};

const PREFIX: &str = "ecc-codes-";
const COMMAND: &str = "ecc-codes-cli";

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

/// Copies a crate under the name `package`, and opens its README with `usage`. Returns the folder.
fn stage_crate(name: &str, package: &str, usage: &str, staged: &Path) -> Result<PathBuf> {
    let folder = staged.join("crates").join(name);
    copy_tree(&root().join("crates").join(name), &folder)?;
    let mut manifest = read_manifest(&folder)?;
    manifest["package"]["name"] = value(package);
    manifest["package"]["readme"] = value("README.md");
    fs::write(folder.join("Cargo.toml"), manifest.to_string())?;

    let readme = fs::read_to_string(folder.join("README.md"))?;
    let (_title, text) = readme.split_once('\n').context("a README has a title")?;
    fs::write(folder.join("README.md"), format!("# {package}\n\n{usage}\n{text}"))?;
    Ok(folder)
}

/// Only the package gets another name. The library keeps its own, and so does its users' code.
fn stage_library(name: &str, staged: &Path) -> Result<()> {
    let (package, library) = (format!("{PREFIX}{name}"), name.replace('-', "_"));
    let usage = format!("Add it with `cargo add {package}`. In code it is `{library}`.");
    let folder = stage_crate(name, &package, &usage, staged)?;
    let mut manifest = read_manifest(&folder)?;
    manifest["package"]["documentation"] = value(format!("https://docs.rs/{package}"));
    manifest["lib"]["name"] = value(&library);
    if let Some(itself) =
        manifest.get_mut("dev-dependencies").and_then(|all| all.as_table_mut()?.get_mut(name))
    {
        itself["package"] = value(&package);
    }
    Ok(fs::write(folder.join("Cargo.toml"), manifest.to_string())?)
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

/// Unpacks a package in the work folder, and returns where it is.
fn unpack(staged: &Path, package: &str, version: &str) -> Result<PathBuf> {
    let archive = staged.join(format!("target/package/{package}-{version}.crate"));
    execute(Command::new("tar").current_dir(work_folder()).arg("-xzf").arg(archive))?;
    Ok(work_folder().join(format!("{package}-{version}")))
}

/// Makes the libraries' packages stand in for the registry, for all that is in the work folder.
fn offer_libraries(staged: &Path, names: &[String], version: &str) -> Result<()> {
    let mut patches = String::from("[patch.crates-io]\n");
    for name in names {
        unpack(staged, &format!("{PREFIX}{name}"), version)?;
        patches += &format!("{PREFIX}{name} = {{ path = \"{PREFIX}{name}-{version}\" }}\n");
    }
    fs::create_dir_all(work_folder().join(".cargo"))?;
    Ok(fs::write(work_folder().join(".cargo/config.toml"), patches)?)
}

/// Builds and runs the programs of `xtask/weight`.
fn try_libraries(names: &[String], version: &str) -> Result<()> {
    let user = work_folder().join("user");
    fs::create_dir_all(user.join("src/bin"))?;
    let mut manifest = String::from(
        "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n",
    );
    manifest.extend(names.iter().map(|name| format!("{PREFIX}{name} = \"{version}\"\n")));
    fs::write(user.join("Cargo.toml"), manifest)?;
    for program in ["message", "shards", "sector", "field", "golay"] {
        let file = format!("{program}.rs");
        fs::copy(root().join("xtask/weight").join(&file), user.join("src/bin").join(&file))?;
        let mut run = cargo("run --quiet --bin");
        execute(run.arg(program).current_dir(&user).stdout(Stdio::null()))?;
    }
    Ok(())
}

/// Installs the command, and lets it mend its own README.
fn try_command(folder: &Path) -> Result<()> {
    // Or cargo would take it for a member of the workspace above it.
    let mut manifest = read_manifest(folder)?;
    manifest["workspace"] = toml_edit::table();
    fs::write(folder.join("Cargo.toml"), manifest.to_string())?;
    execute(cargo("install --quiet --debug --path . --root .").current_dir(folder))?;
    let mut demo = Command::new(folder.join("bin/ecc"));
    execute(demo.arg("demo").arg(folder.join("README.md")).stdout(Stdio::null()))
}

pub fn run() -> Result<()> {
    let _ = fs::remove_dir_all(work_folder());
    let staged = work_folder().join("staged");
    let (names, version) = stage(&staged)?;
    let usage = format!("Install it with `cargo install {COMMAND}`.");
    stage_crate("ecc-cli", COMMAND, &usage, &staged)?;
    let mut package =
        cargo("package --workspace --no-verify --allow-dirty --exclude-lockfile --quiet");
    execute(package.current_dir(&staged).env("CARGO_TARGET_DIR", staged.join("target")))?;

    offer_libraries(&staged, &names, &version)?;
    try_libraries(&names, &version)?;
    try_command(&unpack(&staged, COMMAND, &version)?)?;
    println!("{} libraries and the command are staged in {}", names.len(), staged.display());
    Ok(())
}
