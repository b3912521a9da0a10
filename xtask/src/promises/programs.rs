//! A release's tests, examples and doctests, each made into a module of one test program.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};
use walkdir::WalkDir;

use super::downstream::Library;
use super::{work_folder, write_if_changed};
use crate::released::Release;

const RUN_MAIN: &str = "\n#[test]\nfn runs() -> impl std::process::Termination { main() }\n";

pub struct Program {
    module: String,
    /// Holds `main.rs` and its modules. It ends in a separator, so that it starts no other's path.
    pub folder: PathBuf,
}

pub fn as_modules(programs: &[&Program]) -> String {
    let declaration = |program: &&Program| {
        let source = program.folder.join("main.rs");
        format!("#[allow(warnings)]\n#[path = {source:?}]\nmod {};\n", program.module)
    };
    programs.iter().map(declaration).collect()
}

/// The files below `folder` with an extension, if there is such a folder.
fn files(folder: &Path, depth: usize, extension: &str) -> Vec<PathBuf> {
    let walk = WalkDir::new(folder).max_depth(depth).sort_by_file_name();
    let paths = walk.into_iter().flatten().map(walkdir::DirEntry::into_path);
    paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
}

/// The doc comments of some source, with the files that they include, as Markdown.
fn documentation(path: &Path) -> Result<String> {
    let mut text = String::new();
    for line in fs::read_to_string(path)?.lines().map(str::trim_start) {
        if let Some(comment) = line.strip_prefix("///").or(line.strip_prefix("//!")) {
            text += comment.strip_prefix(' ').unwrap_or(comment);
        } else if let Some((_, rest)) = line.split_once("[doc = include_str!(\"") {
            text += &fs::read_to_string(path.with_file_name(rest.trim_end_matches("\")]")))?;
        }
        text.push('\n');
    }
    Ok(text)
}

/// A program for the lines of a doctest, as rustdoc would make it.
fn doctest(block: &str, is_run: bool) -> String {
    let unhidden = |line: &str| match line.trim_start() {
        "#" => "\n".to_owned(),
        trimmed => trimmed.strip_prefix("# ").unwrap_or(line).to_owned() + "\n",
    };
    let body: String = block.lines().map(unhidden).collect();
    let source = match body.contains("fn main") {
        true => body,
        false => format!("fn main() -> impl std::process::Termination {{\n{body}}}"),
    };
    source + if is_run { RUN_MAIN } else { "" }
}

fn doctests(markdown: &str) -> Vec<String> {
    let mut sources = Vec::new();
    let mut events = Parser::new(markdown);
    while let Some(event) = events.next() {
        if let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(kind))) = event
            && matches!(&*kind, "" | "rust" | "no_run")
        {
            let inside =
                events.by_ref().take_while(|event| *event != Event::End(TagEnd::CodeBlock));
            let text = |event: Event<'_>| match event {
                Event::Text(text) => text.into_string(),
                _ => String::new(),
            };
            sources.push(doctest(&inside.map(text).collect::<String>(), &*kind != "no_run"));
        }
    }
    sources
}

struct Collection<'a> {
    release: Release<'a>,
    tree: &'a Path,
    programs: Vec<Program>,
}

impl Collection<'_> {
    /// Adds a program that is named after the file that it comes from.
    fn add(&mut self, origin: &Path, suffix: &str, source: &str) -> Result<&Program> {
        let path = origin.strip_prefix(self.tree)?.with_extension("");
        let path = path.strip_prefix("crates").unwrap_or(&path);
        let name = format!("release_{}_{}{suffix}", self.release.version, path.display());
        let module = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        let folder = work_folder().join("programs").join(&module).join("");
        let program = Program { module, folder };
        program.write("main.rs".as_ref(), source, origin)?;
        self.programs.push(program);
        Ok(&self.programs[self.programs.len() - 1])
    }

    fn add_doctests(&mut self, sources: &Path) -> Result<()> {
        for path in files(sources, usize::MAX, "rs") {
            for (number, source) in doctests(&documentation(&path)?).iter().enumerate() {
                self.add(&path, &format!("_doc_{number}"), source)?;
            }
        }
        Ok(())
    }

    fn add_library(&mut self, package: &Path) -> Result<()> {
        for path in files(&package.join("tests"), 1, "rs") {
            self.add(&path, "", &fs::read_to_string(&path)?)?;
        }
        for path in files(&package.join("examples"), 1, "rs") {
            self.add(&path, "", &(fs::read_to_string(&path)? + RUN_MAIN))?;
        }
        self.add_doctests(&package.join("src"))
    }

    fn add_command(&mut self) -> Result<()> {
        let folder = self.tree.join("crates/ecc-cli/tests/cli");
        let program =
            self.add(&folder.join("main.rs"), "", &fs::read_to_string(folder.join("main.rs"))?)?;
        for path in files(&folder, 1, "rs") {
            program.write(path.strip_prefix(&folder)?, &fs::read_to_string(&path)?, &path)?;
        }
        Ok(())
    }
}

impl Program {
    /// Writes a source file so that it finds, from its new place, what it found from `origin`.
    fn write(&self, name: &Path, source: &str, origin: &Path) -> Result<()> {
        let beside = format!("{:?}", origin.with_file_name(""));
        let beside = beside.trim_end_matches('"');
        let package = origin.ancestors().find(|folder| folder.join("Cargo.toml").exists());
        let source = source
            .replace("crate::", &format!("crate::{}::", self.module))
            .replace("include_str!(\"", &format!("include_str!({beside}"))
            .replace("include_bytes!(\"", &format!("include_bytes!({beside}"))
            .replace("env!(\"CARGO_MANIFEST_DIR\")", &format!("{:?}", package.unwrap_or(origin)))
            .replace("env!(\"CARGO_TARGET_TMPDIR\")", &format!("{:?}", self.folder))
            .replace("env!(\"CARGO_BIN_EXE_ecc\")", "crate::command_path()");
        write_if_changed(&self.folder.join(name), &source)
    }
}

pub fn collect(release: Release<'_>, tree: &Path, libraries: &[Library]) -> Result<Vec<Program>> {
    let mut collection = Collection { release, tree, programs: Vec::new() };
    for library in libraries {
        collection.add_library(&tree.join("crates").join(&library.name))?;
    }
    // It includes the manual.
    collection.add_doctests(&tree.join("xtask/src/lib.rs"))?;
    collection.add_command()?;
    Ok(collection.programs)
}
