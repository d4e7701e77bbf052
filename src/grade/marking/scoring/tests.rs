use super::*;

fn fault(id: &str, part: &str, cost: f64) -> Fault {
    Fault {
        id: id.into(),
        summary: format!("{id}."),
        group: "logic".into(),
        part: part.into(),
        constructs: vec![part.into()],
        cost,
        example: Some(Counterexample::default()),
        ..Fault::default()
    }
}

fn named(name: &str, construct: &str, cost: f64) -> Fault {
    Fault { mistake: Some(name.into()), part: name.into(), ..fault(name, construct, cost) }
}

fn untested(cause: &str, cost: f64) -> Fault {
    Fault { caused_by: vec![cause.into()], example: None, ..fault("Or: not tested", "Or", cost) }
}

/// One topic of 10 marks.
fn findings(faults: &[Fault]) -> Findings {
    let topic = Group {
        name: "logic".into(),
        score: 10.0,
        max_score: 10.0,
        is_topic: true,
        ..Group::default()
    };
    Findings { faults: faults.to_vec(), ..Findings::graded(vec![topic]) }
}

fn assessed(findings: &Findings, decisions: &str) -> Assessment {
    let decisions = Decisions::parse(decisions).unwrap();
    let blank = Record::new("it", Default::default(), 10.0);
    assess(blank, findings, &decisions, decisions.students.get("it"), &[])
}

fn score(faults: &[Fault], decisions: &str) -> Option<f64> {
    assessed(&findings(faults), decisions).record.score
}

#[test]
fn faults_of_one_construct_cost_as_the_worst_and_others_add_up() {
    let (small, large) = (fault("And: accepts", "And", 1.0), fault("And: fails", "And", 3.0));
    assert_eq!(score(&[small.clone(), large.clone()], ""), Some(7.0));
    assert_eq!(
        score(&[small.clone(), large.clone()], "fault.'And: fails'.allow = true"),
        Some(9.0)
    );
    assert_eq!(score(&[small, large, fault("Or: fails", "Or", 2.0)], ""), Some(5.0));
}

#[test]
fn known_mistakes_add_up_but_cover_an_unnamed_fault_of_their_construct() {
    let (first, second) = (named("first", "And", 2.0), named("second", "And", 1.0));
    assert_eq!(score(&[first.clone(), second], ""), Some(7.0));
    assert_eq!(score(&[fault("And: fails", "And", 5.0), first], ""), Some(5.0));
}

#[test]
fn a_topic_loses_no_more_than_it_has() {
    let faults = [fault("And: fails", "And", 7.0), fault("Or: fails", "Or", 6.0)];
    let costs: Vec<f64> =
        assessed(&findings(&faults), "").faults.iter().map(|it| it.cost).collect();
    assert_eq!((costs, score(&faults, "")), (vec![7.0, 3.0], Some(0.0)));
}

#[test]
fn allowing_a_fault_also_allows_what_it_kept_from_being_tested() {
    let faults = [fault("And: missing", "And", 2.0), untested("And: missing", 4.0)];
    assert_eq!(score(&faults, ""), Some(4.0));
    assert_eq!(score(&faults, "fault.'And: missing'.allow = true"), Some(10.0));
}

#[test]
fn the_first_fix_counts_what_a_fault_keeps_from_being_tested() {
    let faults = [
        fault("Not: fails", "Not", 3.0),
        fault("And: missing", "And", 2.0),
        untested("And: missing", 4.0),
    ];
    let first = assessed(&findings(&faults), "").record.first_fix.unwrap();
    assert!(first.starts_with("And: missing."), "{first}");
}

#[test]
fn a_doubt_matters_only_where_marks_were_lost_on_its_constructs() {
    let status = |faults: &[Fault], doubted: &[&str], decisions: &str| {
        let constructs = doubted.iter().map(|it| (*it).to_owned()).collect();
        let doubts = vec![Doubt { constructs, ..Doubt::default() }];
        assessed(&Findings { doubts, ..findings(faults) }, decisions).record.status
    };
    let faults = [fault("And: missing", "And", 2.0)];
    assert_eq!(status(&[], &[], ""), Status::Graded);
    assert_eq!(status(&faults, &["Or"], ""), Status::Graded);
    assert_eq!(status(&faults, &["And"], ""), Status::NeedsReview);
    assert_eq!(status(&faults, &[], ""), Status::NeedsReview);
    assert_eq!(status(&faults, &["And"], "fault.'And: missing'.allow = true"), Status::Graded);
    assert_eq!(status(&faults, &[], "student.it.reviewed = true"), Status::Graded);
}

#[test]
fn a_mark_set_by_hand_does_not_show_what_may_have_been_misread() {
    let doubted =
        Findings { doubts: vec![Doubt::default()], ..findings(&[named("first", "And", 2.0)]) };
    let Assessment { record, doubts, .. } =
        assessed(&doubted, "student.it = { mark = 9, reason = 'Read it.' }");
    assert_eq!((record.score, record.status), (Some(9.0), Status::Graded));
    assert!(record.groups.is_empty() && record.diagnosis.is_empty() && doubts.is_empty());
}

#[test]
fn a_hidden_fault_costs_marks_and_names_nothing_until_it_is_published() {
    let faults = [Fault { hidden: true, ..named("secret", "And", 2.0) }, untested("secret", 4.0)];
    let shown =
        |decisions| serde_json::to_string(&assessed(&findings(&faults), decisions).record).unwrap();
    assert!(!shown("").contains("secret") && shown("").contains("costs 6 marks"), "{}", shown(""));
    assert!(shown("publish = true").contains("secret"));
    assert_eq!(assessed(&findings(&faults), "").full.diagnosis, ["secret"]);
}

#[test]
fn a_second_fault_of_a_construct_says_why_it_costs_nothing() {
    let faults = [fault("And: fails", "And", 2.0), fault("And: no answer", "And", 2.0)];
    let record = assessed(&findings(&faults), "").record;
    let notes: Vec<_> =
        record.groups[0].counterexamples.iter().map(|it| it.note.as_deref()).collect();
    assert_eq!(notes, [None, Some(CHARGED_ALREADY)]);
}

#[test]
fn a_known_mistake_covers_no_fault_of_another_topic() {
    let elsewhere = Fault { group: "scope".into(), ..named("first", "And", 2.0) };
    let mut findings = findings(&[elsewhere, fault("And: fails", "And", 3.0)]);
    findings.groups.push(Group { name: "scope".into(), ..findings.groups[0].clone() });
    assert_eq!(assessed(&findings, "").record.score, Some(15.0));
}

#[test]
fn a_search_that_did_not_finish_gives_no_mark_though_it_found_no_fault() {
    let doubts = vec![Doubt::default()];
    let unfinished = Findings { status: Status::NeedsReview, doubts, ..findings(&[]) };
    let record = assessed(&unfinished, "").record;
    assert_eq!((record.status, record.score), (Status::NeedsReview, None));
}

#[test]
fn a_decision_on_one_fault_wins_over_a_pattern() {
    let faults = [fault("and: fails", "and", 1.0), fault("or: fails", "or", 1.0)];
    let decisions = "fault.'any construct: fails'.allow = true\nfault.'or: fails'.cost = 3";
    assert_eq!(score(&faults, decisions), Some(7.0));
}

#[test]
fn a_pattern_needs_the_whole_symptom() {
    let faults = [fault("And: wrong result", "And", 1.0)];
    assert_eq!(score(&faults, "fault.'any construct: wrong'.allow = true"), Some(9.0));
    assert_eq!(score(&faults, "fault.'any construct: wrong result'.allow = true"), Some(10.0));
}
