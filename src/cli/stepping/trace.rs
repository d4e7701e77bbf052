//! `denota trace`.

use std::path::{Path, PathBuf};

use clap::builder::PossibleValue;
use clap::value_parser;

use super::screen;
use crate::cli::input::{Input, ProgramArgs};
use crate::cli::schedule::ScheduleArgs;
use crate::cli::{Done, Exit, Failure, page, terminal};
use crate::lang::{Info, MistakeSet, Notation, position_of};
use crate::source::counted;
use crate::trace::text::Steps;
use crate::trace::{Derivation, Grain, Request, Selection, Trace, USUAL_STEPS};

/// Show a program's run step by step, in the terminal or on an HTML page
#[derive(clap::Args)]
#[command(after_help = "A trace stops after 10,000 steps, unless you give --max-steps.

Examples:
  denota trace shapes.pisa --from 20 --to 30
  denota trace shapes.pisa --grain calls,instantiations
  denota trace shapes.pisa --html shapes.html
  denota trace scope.ml --mistake dynamic-scope --html scope.html
  denota trace scope.oz --exam --width 160
  denota trace scope.ml --latex --depth 3")]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// The first step to show; step 0 is the state before the program starts
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Steps")]
    from: u64,
    /// The last step to show
    #[arg(long, value_name = "N", help_heading = "Steps")]
    to: Option<u64>,
    /// Show only the first state, the last state, and the steps of these kinds
    #[arg(long, value_name = "KINDS", value_delimiter = ',', help_heading = "Steps")]
    grain: Vec<Grain>,
    /// Leave out the steps of these rules, such as Oz's `sequence`
    #[arg(long, value_name = "RULES", value_delimiter = ',', help_heading = "Steps")]
    hide: Vec<String>,
    /// Show a run with this known mistake beside the correct run; may be repeated
    #[arg(long, value_name = "NAME", help_heading = "Steps")]
    mistake: Vec<String>,
    /// Write an HTML page that shows the steps and works offline; - means standard output
    #[arg(long, value_name = "OUT", help_heading = "Steps")]
    html: Option<PathBuf>,
    /// Print the record of the run as one JSON object
    #[arg(long, help_heading = "Steps")]
    json: bool,
    /// The number of columns [default: the width of the terminal, or 120]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(20..), help_heading = "Steps")]
    width: Option<u16>,
    /// Write `E1` in the state, and define `E1 = E0 + {X → x}` below the state
    #[arg(long, help_heading = "Oz's notation")]
    name_environments: bool,
    /// In environments, also show the library identifiers that the program uses, such as `Browse`
    #[arg(long, help_heading = "Oz's notation")]
    show_library: bool,
    /// The notation of exam solutions; short for --hide sequence --name-environments --show-library
    #[arg(long, help_heading = "Oz's notation")]
    exam: bool,
    #[command(flatten)]
    order: ScheduleArgs,
    #[command(flatten)]
    proof: ProofArgs,
}

/// The columns of a line that are left for what stands around a statement.
const BESIDE_STATEMENT: usize = 20;

#[derive(clap::Args)]
#[group(conflicts_with_all = ["from", "to", "grain", "mistake", "html", "json", "width", "hide", "name_environments", "show_library", "exam", "schedule", "seed"])]
struct ProofArgs {
    /// Print the proof tree of the recursive engine instead of the steps
    #[arg(long, help_heading = "Proof tree")]
    derivation: bool,
    /// Print the proof tree as LaTeX, for the ebproof package
    #[arg(long, help_heading = "Proof tree")]
    latex: bool,
    /// Print only this many levels of the proof tree
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..), help_heading = "Proof tree")]
    depth: Option<u32>,
}

impl clap::ValueEnum for Grain {
    fn value_variants<'a>() -> &'a [Self] {
        &[Grain::Calls, Grain::Assignments, Grain::Instantiations]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, singular) = match self {
            Grain::Calls => ("calls", "call"),
            Grain::Assignments => ("assignments", "assignment"),
            Grain::Instantiations => ("instantiations", "instantiation"),
        };
        Some(PossibleValue::new(name).alias(singular))
    }
}

impl Args {
    pub fn run(self) -> Done {
        if let Some(to) = self.to.filter(|&to| to < self.from) {
            return Err(Failure::usage(format!("--to {to} comes before --from {}", self.from)));
        }
        let input = self.program.read()?;
        let ProofArgs { derivation, latex, depth } = self.proof;
        if derivation || latex || depth.is_some() { self.prove(&input) } else { self.step(&input) }
    }

    fn prove(&self, input: &Input) -> Done {
        let limits = self.program.limits(Some(USUAL_STEPS));
        let levels = self.proof.depth.map(|depth| depth as usize);
        let proof = Derivation::of(input.language.info(), input.program()?, limits, levels);
        let sources = &input.sources;
        let lines = if self.proof.latex { proof.latex(sources) } else { proof.outline(sources) };
        terminal::print_lines(lines)?;
        terminal::report(&proof.outcome.diagnostics, sources);
        Ok(proof.outcome.status().into())
    }

    fn step(&self, input: &Input) -> Done {
        let info = input.language.info();
        let mistakes = self.mistake.iter().map(|name| info.mistake(name));
        let steps = self.to.unwrap_or(self.from).saturating_add(USUAL_STEPS);
        let request = Request {
            selection: Selection {
                from: self.from,
                to: self.to,
                grain: self.grain.clone(),
                hide: self.hidden_rules(info)?,
            },
            limits: self.program.limits(Some(steps)),
            adopted: MistakeSet::NONE,
            mistakes: mistakes.collect::<Result<_, _>>()?,
            schedule: self.order.schedule.clone(),
            seed: self.order.seed,
            notation: self.notation(),
        };
        // A script gets its record whatever happens; for people, no program means no trace.
        if !self.json {
            input.program()?;
        }
        let trace = request.trace(info, &input.parsed, &input.sources);
        if let Some(out) = &self.html {
            self.write_page(&trace, out)?;
        }
        if self.json {
            terminal::print_lines([trace.json()])?;
        } else if self.html.is_none() {
            terminal::print(Steps(&trace, screen(self.width)))?;
        }
        terminal::report(&trace.runs[0].outcome.diagnostics, &input.sources);
        Ok(exit(&trace))
    }

    fn hidden_rules(&self, info: &Info) -> Result<Vec<&'static str>, Failure> {
        let rules = info.rules.iter().map(|rule| rule.name);
        let mut hidden: Vec<_> =
            rules.clone().filter(|&it| self.exam && it == "sequence").collect();
        for name in &self.hide {
            hidden.push(info.rules[position_of("rule", name, rules.clone())?].name);
        }
        Ok(hidden)
    }

    fn notation(&self) -> Notation {
        let mut notation = Notation {
            names_environments: self.exam || self.name_environments,
            shows_library: self.exam || self.show_library,
            ..Notation::default()
        };
        if self.width.is_some() || !(self.json || self.html.is_some()) {
            let room = screen(self.width).width.saturating_sub(BESIDE_STATEMENT);
            notation.statement_width = room.max(BESIDE_STATEMENT);
        }
        notation
    }

    fn write_page(&self, trace: &Trace, out: &Path) -> Result<(), Failure> {
        if !page::write(&trace.page(), out, &self.program.file)? {
            return Ok(());
        }
        let end = &trace.runs[0].end;
        let fate = if end.cut { "cut after " } else { "" };
        let steps = counted(end.steps as usize, "step");
        terminal::tell(format_args!("wrote {} ({fate}{steps})", out.display()));
        Ok(())
    }
}

fn exit(trace: &Trace) -> Exit {
    match &trace.runs[..] {
        [right, mistaken] if right.differs_in_result(mistaken) => Exit::Disagreement,
        runs => {
            let exits = runs.iter().map(|run| Exit::from(run.outcome.status()));
            exits.max().unwrap_or(Exit::Success)
        }
    }
}
