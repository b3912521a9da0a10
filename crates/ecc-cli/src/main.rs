//! The `ecc` command.

mod algebra;
mod channel;
mod codes;
mod demo;
mod describe;
mod design;
mod display;
mod explain;
mod files;
mod identification;
mod inputs;
mod interrupt;
mod io;
mod simulate;
mod soft;
mod stream;
mod text;
mod trace;

use std::{io::ErrorKind, process::ExitCode};

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{CommandFactory, Parser};
use gf_core::Backend;
use rayon::ThreadPoolBuilder;

/// Writes a line to standard error, where `eprintln!` would panic on a closed pipe.
macro_rules! note {
    ($($argument:tt)*) => {{
        use std::io::Write as _;
        let _ = writeln!(std::io::stderr(), $($argument)*);
    }};
}
use note;

/// The exit statuses, from the mildest to the gravest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine,
    Repairable,
    Uncorrected,
    Failed,
}

/// Error-correcting codes: encode, decode, explain and simulate them, and protect files with them
#[derive(Parser)]
#[command(name = "ecc", version, after_help = EXIT_STATUSES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Force a kernel [default: the fastest that this CPU has]
    #[arg(long, global = true, value_name = "NAME", ignore_case = true, value_parser = backends())]
    backend: Option<Backend>,
    /// The most worker threads [default: one per core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

const EXIT_STATUSES: &str = "Exit status: 0 intact or corrected; 1 some data could not be corrected; \
    2 bad arguments, bad input or an I/O error; 3 verify found damage that repair can mend.";

#[derive(clap::Subcommand)]
enum Command {
    /// Show every named code
    List,
    /// Show the parameters of a code
    Info(describe::Info),
    /// Add parity to a stream
    Encode(stream::Encode),
    /// Correct a stream, and strip its parity
    Decode(stream::Decode),
    /// Find the code that some intact words belong to
    Identify(identification::Identify),
    /// Encode, damage, correct and compare some data, and say how fast
    Demo(demo::Demo),
    /// Decode one word step by step
    Explain(explain::Explain),
    /// Measure error rates over a noisy channel
    Simulate(simulate::Simulate),
    /// Find the cheapest code for a channel and a target
    Design(design::Choose),
    /// Print the table of a finite field
    Field(algebra::FieldTable),
    /// Factor, divide and list polynomials
    Poly(algebra::Polynomials),
    /// Write a recovery file for each file or folder
    Protect(files::Protect),
    /// Check files and folders against their recovery files
    Verify(files::Verify),
    /// Mend files and folders from their recovery files
    Repair(files::Repair),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

fn backends() -> impl TypedValueParser<Value = Backend> {
    PossibleValuesParser::new(Backend::ALL.iter().map(|backend| backend.name()))
        .try_map(|name| name.to_lowercase().parse::<Backend>())
}

fn run(arguments: Arguments) -> Result<Status> {
    let backend = arguments.backend.unwrap_or_else(Backend::best);
    let available: Vec<&str> = Backend::available().map(Backend::name).collect();
    ensure!(backend.is_available(), "this CPU lacks {backend}; it has {}", available.join(", "));
    on_workers(arguments.threads, || dispatch(arguments.command, backend))
}

/// Runs `work` with a pool of threads, or on this thread alone where the system starts no more.
fn on_workers(
    threads: Option<u16>,
    work: impl FnOnce() -> Result<Status> + Send,
) -> Result<Status> {
    /// That of a main thread.
    const STACK_LEN: usize = 8 << 20;
    let pool =
        ThreadPoolBuilder::new().stack_size(STACK_LEN).num_threads(threads.map_or(0, usize::from));
    if threads != Some(1)
        && let Ok(pool) = pool.build()
    {
        return pool.install(work);
    }
    ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    work()
}

fn dispatch(command: Command, backend: Backend) -> Result<Status> {
    match command {
        Command::List => describe::list(),
        Command::Info(command) => command.run(backend),
        Command::Encode(command) => command.run(backend),
        Command::Decode(command) => command.run(backend),
        Command::Identify(command) => command.run(),
        Command::Demo(command) => command.run(backend),
        Command::Explain(command) => command.run(backend),
        Command::Simulate(command) => command.run(backend),
        Command::Design(command) => command.run(),
        Command::Field(command) => command.run(),
        Command::Poly(command) => command.run(),
        Command::Protect(command) => command.run(backend),
        Command::Verify(command) => command.run(backend),
        Command::Repair(command) => command.run(backend),
        Command::Completions { shell } => {
            let mut script = vec![];
            clap_complete::generate(shell, &mut Arguments::command(), "ecc", &mut script);
            io::print(script).map(|()| Status::Fine)
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<std::io::Error>());
    causes.any(|cause| cause.kind() == ErrorKind::BrokenPipe)
}

fn main() -> ExitCode {
    let status = run(Arguments::parse()).unwrap_or_else(|error| {
        if is_closed_pipe(&error) {
            return Status::Fine;
        }
        note!("ecc: {error:#}");
        Status::Failed
    });
    ExitCode::from(match status {
        Status::Fine => 0,
        Status::Uncorrected => 1,
        Status::Failed => 2,
        Status::Repairable => 3,
    })
}
