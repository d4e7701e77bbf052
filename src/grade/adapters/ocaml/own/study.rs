//! Finding the language in a solution.

use super::entries::{self, Candidate};
use super::productions::{Calls, Productions};
use super::{Details, Function, remarks, value_kind};
use crate::grade::adapters::host::Findings;
use crate::grade::adapters::ocaml::choice::{Standing, standing};
use crate::grade::adapters::ocaml::convention::first_state;
use crate::grade::adapters::ocaml::finder::CALL_NAME;
use crate::grade::adapters::ocaml::inspector::Inspector;
use crate::grade::adapters::ocaml::loading::{self, Phrase, Role, Script, Survey, last_part};
use crate::grade::adapters::ocaml::session::explained;
use crate::grade::adapters::ocaml::sorts::{Kind, Sorts};
use crate::grade::adapters::ocaml::subject::{is_evaluator, is_helper, is_named_as_state};
use crate::grade::adapters::ocaml::types::Type;
use crate::grade::adapters::ocaml::{Settings, store};
use crate::grade::sandbox::{RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;
use crate::grade::submissions::sources::{Text, is_named};
use crate::ocaml::tokens;

const MOST_FILES: usize = 6;
const PRINTERS: [&str; 10] = [
    "print_int",
    "print_string",
    "print_endline",
    "print_newline",
    "print_char",
    "print_float",
    "printf",
    "stdout",
    "std_formatter",
    "print_bytes",
];
const READERS: [&str; 6] =
    ["read_int", "read_int_opt", "read_line", "read_float", "scanf", "stdin"];

struct Study<'s, 't, 'a> {
    inspector: Inspector<'t, 'a>,
    sorts: Sorts,
    settings: &'s Settings,
    script: &'s Script,
    survey: &'s Survey,
    remarks: Vec<String>,
}

/// With how likely it is to be the solution's language.
type Found = ((bool, bool, usize), Findings);

pub fn study(
    sandbox: &Sandbox,
    solution: &[SubmittedFile],
    examples: &[SubmittedFile],
    settings: &Settings,
) -> Result<Findings, RunError> {
    let texts = loading::texts(solution, &[])
        .map_err(|_| RunError::NotLoaded("It has no .ml file.".into()))?;
    let examples: String = examples.iter().map(|it| String::from_utf8_lossy(&it.bytes)).collect();
    let is_entry = |name: &str| match &settings.entry {
        Some(entry) => last_part(entry) == name,
        None => is_evaluator(name) && !is_helper(name),
    };
    let defines_entry = |phrase: &Phrase| phrase.names.iter().any(|name| is_entry(last_part(name)));
    let mut files = loading::candidates(&texts, &defines_entry);
    if settings.entry.is_none() {
        // A function such as `run_tests` says nothing of where the interpreter is.
        let mut others = loading::candidates(&texts, &|_| false);
        others.retain(|other| files.iter().all(|it| it.file.path != other.file.path));
        files.extend(others);
    }
    files.retain(|it| settings.file.is_none() || is_named(&it.file.path, settings.file.as_deref()));
    files.sort_by_key(|it| (!it.has_entry, standing(it.file, &[])));
    let (mut found, mut first_error): (Vec<Found>, _) = (Vec::new(), None);
    for file in files.iter().take(MOST_FILES) {
        if !file.has_entry && found.iter().any(|(rank, _)| rank.0) {
            break;
        }
        for script in &file.scripts {
            match in_script(sandbox, settings, script, &examples) {
                Ok(one) => found.push(one),
                Err(error @ (RunError::NotLoaded(_) | RunError::NeedsReview(_))) => {
                    first_error.get_or_insert(error.to_string());
                    continue;
                }
                Err(error) => return Err(error),
            }
            break;
        }
    }
    let no_file = "It has no such file as `file` in [ocaml] names.";
    let best = found.into_iter().rev().max_by_key(|(rank, _)| *rank).map(|(_, findings)| findings);
    best.ok_or_else(|| RunError::NotLoaded(first_error.unwrap_or(no_file.to_owned())))
}

fn in_script(
    sandbox: &Sandbox,
    settings: &Settings,
    script: &Script,
    examples: &str,
) -> Result<Found, RunError> {
    let survey = &Survey::of(&script.phrases);
    let names = survey.names.iter().map(|name| last_part(name));
    let entries: Vec<&str> = names.filter(|it| is_evaluator(it) && !is_helper(it)).collect();
    let (mut toplevel, loaded) =
        loading::load(sandbox, &settings.program, &script.phrases, &entries)?;
    let (inspector, sorts) = (Inspector::new(&mut toplevel), Sorts::new(survey.operators.clone()));
    let is_wanted = |name: &&String| match &settings.entry {
        Some(entry) => last_part(entry) == *name,
        None => entries.contains(&name.as_str()),
    };
    let refused = loaded.refused_names.iter().find(is_wanted);
    let mut study = Study { inspector, sorts, settings, script, survey, remarks: loaded.notes() };
    let found = study.run(examples).and_then(|found| match refused {
        // Some helper must not be taken for an interpreter that does not compile.
        Some(name) if !found.0.0 => {
            Err(RunError::NotLoaded(format!("So `{name}` does not compile.")))
        }
        _ => Ok(found),
    });
    found.map_err(|error| explained(error, &loaded))
}

impl Study<'_, '_, '_> {
    fn run(&mut self, examples: &str) -> Result<Found, RunError> {
        let mut names = self.survey.names.clone();
        names.extend(
            self.survey.modules.iter().flat_map(|it| [format!("{it}.run"), format!("{it}.eval")]),
        );
        names.extend(
            ["run", "eval"].map(String::from).into_iter().chain(self.settings.entry.clone()),
        );
        if let Some(call) = self.settings.call_function() {
            self.inspector.define(CALL_NAME, &call)?;
            names.insert(0, CALL_NAME.to_owned());
        }
        let names = Vec::from_iter(indexmap::IndexSet::<String>::from_iter(names));
        let mut all = entries::candidates(&mut self.inspector, &mut self.sorts, &names)?;
        entries::rank(&mut all, &self.sorts, self.survey, examples);
        let (main, sequence) = self.entry_points(&all)?;
        let functions: Vec<&Candidate> = [main].into_iter().chain(sequence).collect();
        for function in &functions {
            first_state(&mut self.inspector, &self.settings.state, self.survey, &function.slots)?;
        }
        let findings = self.findings(&functions)?;
        let is_work = standing_of(&findings.file) == Standing::Work;
        Ok(((main.is_evaluator(), is_work, main.reach), findings))
    }

    fn entry_points<'c>(
        &mut self,
        all: &'c [Candidate],
    ) -> Result<(&'c Candidate, Vec<&'c Candidate>), RunError> {
        let named = |key: &str, name: &str| {
            let exact = all.iter().find(|it| it.name == name);
            exact.or_else(|| all.iter().find(|it| last_part(&it.name) == name)).ok_or_else(|| {
                RunError::NotLoaded(format!(
                    "`{key}` in [ocaml] asks for `{name}`, but there is no such function that takes syntax."
                ))
            })
        };
        let first = all.first().ok_or_else(|| {
            RunError::NotLoaded(
                "No function takes a term of a recursive variant type. Set `entry` in [ocaml] to the \
                 interpreter's name, or `call` to a whole call such as \"run {program} []\"."
                    .to_owned(),
            )
        })?;
        let mut main = match (&self.settings.call, &self.settings.entry) {
            (Some(_), _) => named("call", CALL_NAME)?,
            (_, Some(entry)) => named("entry", entry)?,
            _ => first,
        };
        // If a whole program shows nothing, its steps are run one by one and then an expression.
        let is_mute = first.is_evaluator() && !self.shows_something(first)?;
        if is_mute && self.settings.call.is_none() && self.settings.entry.is_none() {
            main = all.iter().find(|it| it.is_evaluator() && self.has_value(it)).unwrap_or(main);
        }
        let sequence = match &self.settings.sequence {
            Some(names) => {
                names.iter().map(|name| named("sequence", name)).collect::<Result<_, _>>()?
            }
            None => entries::sequence(all, main, &self.sorts),
        };
        let rival = all.iter().find(|it| it.name != main.name && it.reach >= main.reach);
        if let Some(rival) = rival.filter(|_| !main.is_evaluator() && self.settings.entry.is_none())
        {
            self.remarks.push(format!(
                "`{}` takes the same programs as `{}`. If students write that one, set `entry` in [ocaml].",
                rival.name, main.name
            ));
        }
        Ok((main, sequence))
    }

    fn has_value(&self, function: &Candidate) -> bool {
        let value = function.signature.value.as_ref();
        value.is_some_and(|it| {
            let parts =
                if let Type::Tuple(parts) = it { &parts[..] } else { std::slice::from_ref(it) };
            self.inspector.types.identity(it) != "unit" && !parts.iter().all(is_named_as_state)
        })
    }

    fn uses(&self, functions: &[&Candidate], names: &[&str]) -> bool {
        let functions: Vec<&str> = functions.iter().map(|it| it.name.as_str()).collect();
        let call = self.settings.call.as_deref().unwrap_or_default();
        let functions = [functions, tokens(call).iter().map(|token| token.text).collect()].concat();
        let used = self.survey.used_by(&functions);
        names.iter().any(|name| used.contains(name))
    }

    fn buffers(&self, functions: &[&Candidate]) -> Vec<String> {
        let is_shared =
            |name: &&String| name.contains('.') && self.uses(functions, &[last_part(name)]);
        self.survey.buffers.iter().filter(is_shared).cloned().collect()
    }

    fn prints(&self, functions: &[&Candidate]) -> bool {
        self.uses(functions, &PRINTERS) || !self.buffers(functions).is_empty()
    }

    fn has_store(&mut self, function: &Candidate) -> Result<bool, RunError> {
        let Candidate { signature, slots, .. } = function;
        let is_plain = signature.value.as_ref().is_some_and(|value| {
            let sort = self.sorts.of(&self.inspector.types, value);
            self.has_value(function)
                && !matches!(self.sorts[sort].kind, Kind::List(_) | Kind::Unusable)
        });
        Ok(!is_plain
            && self.settings.observe.is_none()
            && store::find(&mut self.inspector, self.survey, signature, slots)?.is_some())
    }

    fn has_stacks(&self, Candidate { signature, slots, .. }: &Candidate) -> bool {
        !store::stacks(&self.inspector.types, signature, slots).is_empty()
    }

    fn shows_something(&mut self, function: &Candidate) -> Result<bool, RunError> {
        Ok(self.has_value(function)
            || self.has_stacks(function)
            || self.settings.observe.is_some()
            || self.prints(&[function])
            || self.has_store(function)?)
    }

    fn findings(&mut self, functions: &[&Candidate]) -> Result<Findings, RunError> {
        let main = functions[0];
        let (prints, reads) = (self.prints(functions), self.uses(functions, &READERS));
        let (shows_store, is_mute) = (self.has_store(main)?, !self.shows_something(main)?);
        let types = &self.inspector.types;
        let subjects: Vec<_> =
            functions.iter().map(|it| self.sorts.of(types, &it.signature.subject())).collect();
        let names: Vec<&str> = functions.iter().map(|it| it.name.as_str()).collect();
        let calls = match functions {
            [only] if only.takes_phrases(&self.sorts) => Calls::Only,
            [_] => Calls::None,
            [_, second] if second.signature.value.is_some() => Calls::Second,
            _ => Calls::Any,
        };
        let (grammar, roles) =
            Productions::new(&self.sorts).grammar(&names, &subjects, calls, reads);
        let bare: Vec<&str> = names.iter().map(|name| last_part(name)).collect();
        let defines_main = |phrase: &&Phrase| phrase.defines(&bare);
        let file =
            self.script.phrases.iter().rfind(defines_main).map_or(&self.script.root, |it| &it.path);
        let support = self.settings.support.clone().unwrap_or_else(|| self.support(file));
        let function = |it: &&Candidate| Function {
            name: it.name.clone(),
            strings: it.strings,
            takes_list: matches!(self.sorts[it.sort].kind, Kind::List(_)),
            value: value_kind(types, &it.signature),
        };
        let details = Details {
            functions: functions.iter().map(function).collect(),
            syntax_is_given: self.declares_syntax(&support, main),
            roles,
            prints,
            buffers: self.buffers(functions),
            reads,
            shows_store,
            shows_stacks: self.has_stacks(main),
        };
        let remarks = remarks::remarks(functions, &self.sorts, &details, &support, is_mute);
        let remarks = [remarks, self.remarks.clone()].concat();
        let settings = remarks::settings(&names, &support);
        let details =
            serde_json::to_value(details).map_err(|cause| RunError::Fault(cause.to_string()))?;
        Ok(Findings { grammar, file: file.clone(), support, settings, remarks, details })
    }

    /// The files that are loaded before the interpreter's own, and that hold no evaluator.
    fn support(&self, file: &str) -> Vec<String> {
        let phrases = &self.script.phrases;
        let before = phrases.iter().rposition(|phrase| phrase.path == file).unwrap_or(0);
        let defining =
            phrases[..before].iter().filter(|it| !matches!(it.role, Role::Test | Role::Use(_)));
        let mut paths: indexmap::IndexSet<&str> = defining.map(|it| it.path.as_str()).collect();
        let is_evaluator =
            |name: &String| is_evaluator(last_part(name)) && !is_helper(last_part(name));
        let evaluates = |path: &str| {
            phrases.iter().any(|it| it.path == path && it.names.iter().any(is_evaluator))
        };
        paths.retain(|path| *path != file && !evaluates(path));
        paths.into_iter().map(String::from).collect()
    }

    fn declares_syntax(&self, support: &[String], main: &Candidate) -> bool {
        let first = self.sorts.constructs(main.sort).find_map(|form| form.template.as_con());
        let pieces = self.script.phrases.iter().flat_map(Phrase::pieces);
        let mut given = pieces.filter(|it| support.contains(&it.path) && it.text.contains("type"));
        given.any(|it| {
            tokens(&it.text).iter().any(|token| Some(token.text) == first.map(|(name, _)| name))
        })
    }
}

fn standing_of(path: &str) -> Standing {
    standing(&Text { path: path.to_owned(), text: String::new() }, &[])
}
