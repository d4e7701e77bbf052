//! The page, in a real browser.

use std::path::PathBuf;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::browser::Browser;
use crate::{ENDLESS, FAILING, LAMPS, SCOPE, assert_has, trace};

/// Says what is wrong with the layout: parts that stick out or overlap, or arrows that go astray.
const FAULTS: &str = include_str!("faults.js");

struct Page {
    path: PathBuf,
    record: Value,
    _folder: TempDir,
}

impl Page {
    fn of(file: &str, flags: &[&str]) -> Self {
        let folder = TempDir::new().expect("a folder");
        let path = folder.path().join("trace.html");
        let run = trace(file, &[&["--json", "--html", &path.to_string_lossy()], flags].concat());
        Page { path, record: run.json(), _folder: folder }
    }

    fn steps(&self) -> &[Value] {
        self.record["runs"][0]["steps"].as_array().expect("steps")
    }

    /// The numbers of the steps that have this in a field.
    fn numbers_where(&self, field: &str, value: &str) -> Vec<u64> {
        let found = self.steps().iter().filter(|step| step[field] == value);
        found.filter_map(|step| step["number"].as_u64()).collect()
    }

    /// The words of the source that a step works on, without the spaces between them.
    fn code(&self, step: &Value) -> String {
        let offset = |end: &str| step["span"][end].as_u64().unwrap_or(0) as usize;
        let text = self.record["files"][0]["text"].as_str().expect("a text");
        text[offset("start")..offset("end")].split_whitespace().collect()
    }
}

fn step(browser: &mut Browser) -> u64 {
    browser.eval("document.getElementById('step').valueAsNumber").as_u64().expect("a number")
}

/// Steps through a language's lamp, checking each step and then the final state.
fn step_through(lamp: &str, rows: &[&str]) {
    let Some(mut browser) = Browser::start() else { return };
    let page = Page::of(lamp, &[]);
    browser.open(&page.path, "");
    let (mut seen, mut garbage, mut arrows) = (Vec::new(), 0, 0);
    for expected in page.steps() {
        assert_eq!(browser.text(".rule"), expected["rule"].as_str().unwrap_or("start"));
        assert_eq!(
            browser.text("mark").split_whitespace().collect::<String>(),
            page.code(expected)
        );
        assert_eq!(browser.eval(FAULTS), json!([]), "at step {}", expected["number"]);
        seen.extend(browser.texts(".row.fresh"));
        garbage += browser.texts(".item.garbage").len();
        arrows += browser.texts(".arrow").len();
        browser.press("ArrowRight");
    }
    assert_has(&seen.join("\n"), rows);
    assert!(garbage > 0 && arrows > 0, "{garbage} greyed and {arrows} arrows");
    assert_has(&browser.text(".printed"), &["60", "Finished after"]);
    browser.resize(360, 740);
    browser.open(&page.path, &format!("#step={}", page.steps().len() * 3 / 4));
    assert_eq!(browser.eval(FAULTS), json!([]), "on a phone");
    assert!(browser.fetched.iter().all(|url| url.starts_with("file:") || url.starts_with("data:")));
}

// A row's text is its name, its value and its origin, run together.

#[test]
fn pisa() {
    step_through(LAMPS[0], &["powerloc 0lamp", "levelloc 1dimmer", "deskObject 0"]);
}

#[test]
fn eopl() {
    step_through(LAMPS[1], &["power20lamp", "level3dimmer", "desko1"]);
}

#[test]
fn eopl3() {
    step_through(LAMPS[2], &["power20lamp", "boost40dimmer"]);
}

#[test]
fn classc() {
    step_through(LAMPS[3], &["powerr1c1", "level1c2"]);
}

#[test]
fn obliq() {
    step_through(LAMPS[4], &["power5", "power20", "desko2"]);
}

#[test]
fn oz() {
    step_through(LAMPS[5], &["Totaltotal", "unbound", "60"]);
}

#[test]
fn an_object_gets_its_superclasss_members_first() {
    let Some(mut browser) = Browser::start() else { return };
    let page = Page::of(LAMPS[0], &[]);
    let built = page.numbers_where("rule", "Localenv");
    browser.open(&page.path, &format!("#step={}", built[0]));
    assert_eq!(browser.texts(".heap .origin"), ["lamp"; 3]);
    browser.open(&page.path, &format!("#step={}", built[1]));
    assert_eq!(browser.texts(".heap .row:not(.fresh) .origin"), ["lamp"; 2]);
    assert_eq!(browser.texts(".heap .row.fresh .origin"), ["dimmer"; 3]);
}

#[test]
fn every_control_moves_through_the_run() {
    let Some(mut browser) = Browser::start() else { return };
    let page = Page::of(LAMPS[0], &[]);
    let last = page.steps().len() as u64 - 1;
    browser.open(&page.path, "#step=30");
    let state = browser.text(".canvas");
    for (button, expected) in
        [("#forward", 31), ("#last", last), ("#back", last - 1), ("#first", 0)]
    {
        browser.click(button);
        assert_eq!(step(&mut browser), expected, "{button}");
    }
    browser.click("#slider");
    assert!(step(&mut browser).abs_diff(last / 2) <= 1);
    for (keys, expected) in
        [("End", last), ("PageUp", last - 10), ("Home ArrowLeft", 0), ("g 3 0 Enter", 30)]
    {
        keys.split(' ').for_each(|key| browser.press(key));
        assert_eq!(step(&mut browser), expected, "{keys}");
    }
    assert_eq!(browser.text(".canvas"), state, "a step looks the same however it is reached");
    browser.until("location.hash === '#step=30'");
    browser.eval("location.hash = '#step=7'");
    browser.until("document.getElementById('step').value === '7'");
    browser.eval("document.getElementById('grain').value = 'assignment'");
    browser.click("#forward");
    assert_eq!([step(&mut browser)], page.numbers_where("rule", "Assign")[..]);
    browser.click("#play");
    browser.until("document.querySelector('.verdict') !== null");
    assert_eq!(browser.eval("document.getElementById('play').ariaLabel"), "Play");
}

#[test]
fn the_colours_follow_the_system_until_they_are_switched() {
    let Some(mut browser) = Browser::start() else { return };
    let page = Page::of(SCOPE, &[]);
    let is_dark =
        "getComputedStyle(document.documentElement).backgroundColor.match(/\\d+/)[0] < 99";
    for scheme in ["light", "dark"] {
        let features = json!([{ "name": "prefers-color-scheme", "value": scheme }]);
        browser.call("Emulation.setEmulatedMedia", json!({ "features": features }));
        browser.open(&page.path, "");
        assert_eq!(browser.eval(is_dark), scheme == "dark");
        ["Tab", "Tab", "Tab", "Enter"].into_iter().for_each(|key| browser.press(key));
        assert_eq!(browser.eval(is_dark), scheme != "dark");
    }
}

#[test]
fn a_mistake_opens_where_the_runs_part() {
    let Some(mut browser) = Browser::start() else { return };
    let page = Page::of(SCOPE, &["--mistake", "dynamic-scope"]);
    browser.open(&page.path, "");
    assert_eq!([step(&mut browser)], page.numbers_where("rule", "Appl")[..]);
    assert_eq!(browser.texts(".row.differs")[..2], ["xInt 1", "xInt 100"]);
    assert_eq!(browser.eval(FAULTS), json!([]));
    browser.press("End");
    assert_eq!(browser.texts(".printed pre"), ["Int 11", "Int 110"]);
    browser.click(".parting");
    assert_eq!(browser.texts(".rule"), ["Appl"; 2]);
}

#[test]
fn a_failing_run_ends_on_its_rule_and_premise() {
    let Some(mut browser) = Browser::start() else { return };
    let page = Page::of(FAILING, &[]);
    browser.open(&page.path, "#step=9999");
    let message = page.record["runs"][0]["end"]["diagnostics"][0]["message"].as_str().unwrap();
    assert_eq!(browser.text(".rule"), "Sum fails");
    assert_eq!(browser.text(".sentence"), message.replace('`', ""));
    assert_has(&browser.text("mark"), &["true"]);
}

#[test]
fn ten_thousand_steps_make_a_small_page_that_says_it_was_cut() {
    let page = Page::of(ENDLESS, &[]);
    assert_eq!(page.steps().len(), 10_001);
    assert!(std::fs::metadata(&page.path).unwrap().len() < 1 << 20);
    let Some(mut browser) = Browser::start() else { return };
    browser.open(&page.path, "");
    assert_eq!(browser.text("#cut"), "cut after 10,000 steps");
    browser.press("End");
    assert_has(&browser.text(".ending"), &["Cut after 10,000 steps", "--max-steps"]);
    assert_has(&browser.text(".heap"), &["not recorded"]);
}

#[test]
fn program_text_stays_text() {
    let Some(mut browser) = Browser::start() else { return };
    let markup = "</script><!--<img src=x> /* record */ é字😀 &amp;";
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("<b>name.oz");
    std::fs::write(&file, format!("% {markup}\n{{Show '{}'}}", markup.replace("é字😀", "")))
        .unwrap();
    let page = Page::of(file.to_str().unwrap(), &[]);
    browser.open(&page.path, "#step=9999");
    assert_eq!(browser.text("h1"), "<b>name.oz");
    assert_eq!(browser.texts(".line")[0], format!("% {markup}"));
    assert_has(&browser.text(".printed"), &["</script><!--<img src=x>"]);
    assert!(browser.text("mark").starts_with("{Show"));
    assert_eq!(browser.eval("document.querySelectorAll('img, b').length"), 0);
}

#[test]
fn a_long_file_shows_the_lines_around_the_step() {
    let Some(mut browser) = Browser::start() else { return };
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("long.pisa");
    std::fs::write(&file, "// é\n".repeat(20_000) + "40 + 2").unwrap();
    let page = Page::of(file.to_str().unwrap(), &[]);
    browser.open(&page.path, "#step=1");
    assert_eq!(browser.text("mark"), "40 + 2");
    assert_eq!(browser.eval("document.querySelector('.lit').dataset.number"), "20001");
    assert!(browser.texts(".line").len() < 4_000);
}
