//! The subcommands and their flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};
use clap_complete::Shell;
use leverrier::Algorithm;
use leverrier::io::{DecimalMark, GraphMatrix, InputFormat, Labels, OutputFormat};
use leverrier::ring::AnyRing;

use crate::memory::MaxMemory;

const EXAMPLES: &str = "\
Examples:
  echo '[2, 1; 7, 3]' | leverrier charpoly     prints x^2 - 5*x - 1
  leverrier all matrix.txt                     three results, to paste into gp
  leverrier det --to plain matrix.mtx          for scripts
  leverrier inv table.csv --to csv -o inv.csv  the exact inverse, in fractions
  leverrier det --ring 'Z[t]' alexander.txt    entries such as t^2 - 1
  geng -c 7 | leverrier charpoly --graph-matrix laplacian

Exit status: 0 done, 1 the input or the job was refused, 2 wrong usage.";

/// The exact characteristic polynomial, determinant and adjugate of a matrix
#[derive(Parser)]
#[command(name = "leverrier", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// The characteristic polynomial det(xI - A)
    Charpoly(Options),
    /// The determinant
    Det(Options),
    /// The adjugate: adj(A) A = det(A) I, for singular A too
    #[command(alias = "adjugate")]
    Adj(Options),
    /// The inverse, in lowest terms
    #[command(alias = "inverse")]
    Inv(Options),
    /// The characteristic polynomial, the determinant and the adjugate
    All(Options),
    /// Print the completion script for a shell
    Completions { shell: Shell },
}

/// A parser for the names of an enum's `ALL`, which help and completions then list.
macro_rules! choice {
    ($Enum:ty) => {
        Choice {
            names: <$Enum>::ALL.iter().map(|choice| choice.name()).collect(),
            parse: str::parse::<$Enum>,
        }
    };
}

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// One matrix or many; without a file, or with -, standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,

    /// The format of the input
    #[arg(long, value_name = "FORMAT", default_value = "auto", help_heading = "Input")]
    #[arg(value_parser = choice!(InputFormat))]
    pub from: InputFormat,

    /// The ring of the entries: Z, Q, Z/26, GF(2^8), Z[s,t], Q[a]/(a^2-10), Q(zeta20), real:100,
    /// complex:100 [default: the input's own; else Z, or Q if an entry needs it]
    #[arg(long, value_name = "SPEC", help_heading = "Input")]
    pub ring: Option<AnyRing>,

    /// The matrix that stands for a graph
    #[arg(long, value_name = "KIND", default_value = "adjacency", help_heading = "Input")]
    #[arg(value_parser = choice!(GraphMatrix))]
    pub graph_matrix: GraphMatrix,

    /// What has labels in a table
    #[arg(long, value_name = "WHICH", default_value = "auto", help_heading = "Input")]
    #[arg(value_parser = choice!(Labels))]
    pub labels: Labels,

    /// The decimal mark in a table; the other mark may group thousands
    #[arg(long, value_name = "MARK", default_value = "auto", help_heading = "Input")]
    #[arg(value_parser = choice!(DecimalMark))]
    pub decimal_mark: DecimalMark,

    /// The format of the results [default: like pari, with entries in plain notation]
    #[arg(long, value_name = "FORMAT", help_heading = "Output")]
    #[arg(value_parser = choice!(OutputFormat))]
    pub to: Option<OutputFormat>,

    /// Write to this file, which is replaced only by a whole result
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(help_heading = "Output")]
    pub output: Option<PathBuf>,

    /// Print the time and the method as one line of JSON on standard error
    #[arg(long, help_heading = "Output")]
    pub stats: bool,

    /// Force an algorithm
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Computing")]
    #[arg(value_parser = choice!(Algorithm))]
    pub algorithm: Algorithm,

    /// Run the algorithm in the ring's own arithmetic, not modulo primes
    #[arg(long, help_heading = "Computing")]
    pub direct: bool,

    /// The number of powers that Preparata-Sarwate keeps [default: about the root of n]
    #[arg(long, value_name = "M", help_heading = "Computing")]
    pub baby_steps: Option<NonZeroUsize>,

    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", help_heading = "Computing")]
    pub threads: Option<NonZeroUsize>,

    /// Stay below this much memory, such as 200M or 4G [default: what the machine has]
    #[arg(long, value_name = "SIZE", value_parser = MaxMemory::parse, help_heading = "Computing")]
    pub max_memory: Option<MaxMemory>,

    /// Test each result by an independent computation, against faulty hardware
    #[arg(long, help_heading = "Computing")]
    pub verify: bool,

    /// Keep finished primes in this folder, and resume from them
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Computing")]
    pub checkpoint: Option<PathBuf>,
}

/// Accepts whatever the library's parser does, and shows only the main names.
#[derive(Clone)]
struct Choice<T> {
    names: Vec<&'static str>,
    parse: fn(&str) -> Result<T, leverrier::Error>,
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for Choice<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<T, clap::Error> {
        self.parse.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.names.iter().map(|&name| name.into())))
    }
}
