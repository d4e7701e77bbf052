//! What a watcher is shown.

use std::collections::HashSet;

use super::language;
use crate::lang::objects::LANGUAGES;
use crate::lang::{
    Engine, Item, MistakeSet, Panel, Picture, Rng, RunOptions, Step, Subset, Watcher,
};
use crate::limits::Limits;

#[derive(Default)]
struct Recorder(Vec<Picture>);

impl Watcher for Recorder {
    fn step(&mut self, _step: Step, picture: &dyn Fn() -> Picture) {
        self.0.push(picture());
    }
}

fn pictures(name: &str, text: &str, mistakes: MistakeSet, steps: u64) -> Vec<Picture> {
    let mut recorder = Recorder::default();
    let options = RunOptions {
        engine: Some(Engine::Iterative),
        mistakes,
        limits: Limits::with_steps(steps),
        ..RunOptions::default()
    };
    language(name).parse_text(text).unwrap().run(&options, Some(&mut recorder));
    recorder.0
}

fn items(picture: &Picture) -> impl Iterator<Item = &Item> {
    picture.panels.iter().flat_map(|panel| &panel.items)
}

#[test]
fn ids_are_unique_and_live_items_point_at_live_ones() {
    for (language, index) in
        LANGUAGES.iter().flat_map(|language| (0..20).map(move |i| (language, i)))
    {
        let (info, rng) = (language.info(), &mut Rng::new(3, index));
        let text = language.generate(rng, &Subset::default()).flat();
        let mistake = MistakeSet::only(index as usize % info.mistakes.len());
        for picture in pictures(info.name, &text, mistake, 120) {
            let live = || items(&picture).filter(|item| !item.garbage);
            let ids: HashSet<&String> = live().map(|item| &item.id).collect();
            assert_eq!(ids.len(), live().count(), "{text}");
            let mut targets =
                live().flat_map(|item| &item.rows).filter_map(|row| row.target.as_ref());
            let is_whole = picture.panels.iter().all(|panel| panel.omitted == 0);
            assert!(!is_whole || targets.all(|target| ids.contains(target)), "{text}");
        }
    }
}

#[test]
fn an_object_shows_which_class_gave_each_field() {
    let text = "class a extends object field x method initialize () set x = 1
                class b extends a field x
                begin new b(); 0 end";
    let last = pictures("eopl", text, MistakeSet::NONE, 100).pop().unwrap();
    let object = items(&last).find(|item| item.id == "o1").unwrap();
    let rows = object.rows.iter().map(|row| (&*row.name, &*row.value, row.origin.as_deref()));
    let expected = [("x", "1", Some("a")), ("x", "0", Some("b")), ("(class)", "c2", None)];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
    assert!(object.garbage);
}

#[test]
fn a_deep_recursion_is_drawn_in_part() {
    let text = "letrec f(n) = apply f(n) in apply f(0) end";
    let last = pictures("obliq", text, MistakeSet::NONE, 300).pop().unwrap();
    assert!(last.panels.iter().all(|panel| panel.items.len() <= Panel::MOST));
    assert!(last.panels[0].omitted > 0);
}
