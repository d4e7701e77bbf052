//! A submission that has been loaded and understood, running programs.

use super::convention::Convention;
use super::dialect::{Dialect, Misfit};
use super::inspector::Inspector;
use super::phrases::{Phrase, Role};
use super::plan::Plan;
use super::term::Term;
use super::toplevel::{Reply, Toplevel};
use super::{Settings, reader, values};
use crate::grade::adapters::{Effort, Interpreter};
use crate::grade::answer::Answer;
use crate::grade::sandbox::{RunError, Sandbox};
use crate::ocaml;
use crate::tree::Tree;

/// The words that a program may allocate, and those of its stack. They are set here, and not left
/// to OCaml's defaults, so that every version of OCaml stops the same programs.
const SLIGHT: &str = "5e6\n262144";
const ANY: &str = "infinity\n16777216";

pub struct Session<'a> {
    sandbox: &'a Sandbox,
    settings: &'a Settings,
    convention: Convention,
    /// `None` once it is lost, until the next program needs it.
    toplevel: Option<Toplevel<'a>>,
    replay: Vec<String>,
    notes: Vec<String>,
    printed: String,
    restarts_help: bool,
}

impl<'a> Session<'a> {
    /// The phrases after the last definition of the interpreter may hide it or its types, so
    /// if the whole script will not do, the part up to there is tried.
    pub fn open(
        sandbox: &'a Sandbox,
        settings: &'a Settings,
        script: &[Phrase],
    ) -> Result<Self, RunError> {
        let entries = settings.entries();
        let defines_entry = |phrase: &Phrase| {
            phrase.role != Role::Value
                && phrase.names.iter().any(|name| entries.contains(&name.as_str()))
        };
        let essential = script.iter().rposition(defines_entry).map_or(script.len(), |at| at + 1);
        let is_hidden = script[essential..].iter().any(|later| {
            later.text.trim_start().starts_with("type")
                || later.names.iter().any(|it| entries.contains(&it.as_str()))
        });
        let whole = Session::load(sandbox, settings, script, essential);
        let is_doubtful = match &whole {
            Ok(session) => session.convention.types.has_shadowed(),
            Err(error) => matches!(error, RunError::NotLoaded(_)),
        };
        if is_hidden && is_doubtful {
            return Session::load(sandbox, settings, &script[..essential], essential).or(whole);
        }
        whole
    }

    fn load(
        sandbox: &'a Sandbox,
        settings: &'a Settings,
        script: &[Phrase],
        essential: usize,
    ) -> Result<Self, RunError> {
        let (mut toplevel, loaded) = Toplevel::load(sandbox, &settings.program, script, essential)?;
        let (notes, mut replay) = (loaded.notes(), loaded.replay);
        // What went wrong while loading comes first, since it is usually the cause.
        let not_loaded = |reason| RunError::NotLoaded([&notes[..], &[reason]].concat().join("\n"));
        if let Some(definition) = settings.call_definition() {
            let misfit =
                || not_loaded("The call that the assignment makes does not fit it.".into());
            toplevel.attempt(&definition)?.ok_or_else(misfit)?;
            replay.push(definition);
        }
        let inspector = Inspector::new(&mut toplevel);
        let found = Convention::find(inspector, settings, &names(script), has_commands(script))?;
        let convention = found.map_err(not_loaded)?;
        let glue = convention.glue(Dialect::new(&convention.types, &settings.spellings));
        toplevel.install(&glue)?;
        replay.push(glue);
        let toplevel = Some(toplevel);
        Ok(Session {
            sandbox,
            settings,
            convention,
            toplevel,
            replay,
            notes,
            restarts_help: true,
            printed: String::new(),
        })
    }

    /// Says which files were loaded, for a submission that has several.
    pub fn note_files(&mut self, script: &[Phrase]) {
        let paths: indexmap::IndexSet<&str> = script.iter().map(|it| it.path.as_str()).collect();
        self.notes.push(format!("Loaded: {}.", Vec::from_iter(paths).join(", ")));
    }

    fn plan(&self, program: &Term) -> Result<Plan<'_>, Misfit> {
        let dialect = Dialect::new(&self.convention.types, &self.settings.spellings);
        Plan::new(program, &self.convention, dialect)
    }

    fn run_term(&mut self, program: &Term, effort: Effort) -> Result<Answer, RunError> {
        let running = self.toplevel.take();
        let plan = match self.plan(program) {
            Ok(plan) => plan,
            Err(misfit) => {
                self.toplevel = running;
                return Ok(misfit.answer());
            }
        };
        let mut toplevel = running.map_or_else(|| self.restarted(), Ok)?;
        let request =
            format!("{}\n{}", if effort == Effort::Slight { SLIGHT } else { ANY }, plan.encoded());
        let reply = toplevel.ask("run", &request, effort.time(self.sandbox.quota()))?;
        let is_alive = !matches!(reply, Reply::Lost(_));
        let answer = answer(&plan, reply);
        self.printed = toplevel.printed();
        self.toplevel = is_alive.then_some(toplevel);
        Ok(answer)
    }

    /// A store that is one array, and is never reset, fills up with the earlier programs' data.
    /// A new process then helps; if it does not, the error is the submission's own from here on.
    fn run_with_room(&mut self, program: &Term, effort: Effort) -> Result<Answer, RunError> {
        let is_full = |answer: &Answer| matches!(answer, Answer::Failure { message, .. } if message.contains("index out of bounds"));
        let answer = self.run_term(program, effort)?;
        if !self.restarts_help || !is_full(&answer) {
            return Ok(answer);
        }
        self.toplevel = None;
        let again = self.run_term(program, effort)?;
        self.restarts_help = !is_full(&again);
        Ok(again)
    }

    fn restarted(&self) -> Result<Toplevel<'a>, RunError> {
        let mut toplevel = Toplevel::start(self.sandbox, &self.settings.program)?;
        self.replay.iter().try_for_each(|phrase| toplevel.attempt(phrase).map(drop))?;
        Ok(toplevel)
    }
}

fn has_commands(script: &[Phrase]) -> bool {
    let mut tokens = script.iter().flat_map(|phrase| ocaml::tokens(&phrase.text));
    tokens.any(|token| ["Assign", "While"].contains(&token.text))
}

/// The names that a script defines, those inside a module with its prefix. Those of the longest
/// phrase come first, since that is likely the interpreter.
fn names(script: &[Phrase]) -> Vec<String> {
    let mut script: Vec<&Phrase> = script.iter().collect();
    script.sort_by_key(|phrase| std::cmp::Reverse(phrase.text.len()));
    let names = script.into_iter().flat_map(|phrase| {
        phrase.names.iter().map(|name| match &phrase.role {
            Role::Module(module) => format!("{module}.{name}"),
            _ => name.clone(),
        })
    });
    names.collect()
}

fn answer(plan: &Plan, reply: Reply) -> Answer {
    match reply {
        Reply::Done(lines) => {
            let lines = plan.values(&lines).into_iter().map(|(name, value)| {
                values::read(value)
                    .map(|value| name.map_or(value.clone(), |name| format!("{name} = {value}")))
            });
            lines.collect::<Result<_, _>>().map_or_else(Answer::failure, Answer::Output)
        }
        Reply::Raised(exception) => Answer::failure(exception),
        Reply::Stopped(how) | Reply::Lost(how) | Reply::Refused(how) => Answer::Stopped(how),
    }
}

impl Interpreter for Session<'_> {
    fn run(&mut self, program: &Tree, effort: Effort) -> Result<Answer, RunError> {
        let Some(terms) = reader::programs(&program.flat()) else {
            return Ok(Misfit::Shape.answer());
        };
        let mut output = Vec::new();
        for term in &terms {
            match self.run_with_room(term, effort)? {
                Answer::Output(lines) => output.extend(lines),
                other => return Ok(other),
            }
        }
        Ok(Answer::Output(output))
    }

    fn show(&self, program: &Tree) -> String {
        let phrases =
            |terms: Vec<Term>| terms.iter().map(|it| Some(self.plan(it).ok()?.phrases())).collect();
        reader::programs(&program.flat()).and_then(phrases).unwrap_or_else(|| program.pretty())
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn printed(&self) -> String {
        self.printed.clone()
    }
}
