use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::tests::sandbox::*;
use crate::*;

struct Running {
    saver: Saver,
    events: Receiver<SaverEvent>,
}

impl Running {
    /// For every archive that saves automatically, `a.jcf` among them.
    fn start(sandbox: &Sandbox) -> Self {
        update_keeping(&sandbox.at("a.jcf"), &sandbox.context, |keeping| keeping.automatic = Some(true))
            .unwrap();
        let request = SaverRequest { quiet: Duration::from_millis(300), ..Default::default() };
        let (sender, events) = mpsc::channel();
        let saver = Saver::start(&request, &sandbox.context, move |event| drop(sender.send(event))).unwrap();
        Self { saver, events }
    }

    fn wait_for(&self, is_wanted: impl Fn(&SaverNews) -> bool) -> SaverEvent {
        loop {
            let event = self.events.recv_timeout(Duration::from_secs(90)).unwrap();
            // Shown only if the test fails.
            println!("{event:?}");
            if is_wanted(&event.news) {
                return event;
            }
        }
    }

    fn wait_until_saved(&self, sandbox: &Sandbox, archive: &str, expected: &Files) {
        loop {
            self.wait_for(|news| matches!(news, SaverNews::Saved { .. }));
            if sandbox.versions(archive).last() == Some(expected) {
                return;
            }
        }
    }
}

fn one_version() -> Sandbox {
    Sandbox::with_history("a.jcf", &[&[("a.txt", "one")]])
}

#[test]
fn a_folder_that_is_made_again_is_still_saved() {
    let sandbox = one_version();
    sandbox.write("p/a.txt", "before the start");
    let running = Running::start(&sandbox);
    running.wait_until_saved(&sandbox, "a.jcf", &files([("a.txt", "before the start")]));
    sandbox.remove("p");
    for text in ["made again", "edited after that"] {
        sandbox.write("p/a.txt", text);
        running.wait_until_saved(&sandbox, "a.jcf", &files([("a.txt", text)]));
    }
    let archive = sandbox.open("a.jcf");
    assert!(archive.versions().iter().all(|version| version.automatic == (version.number > 1)));
}

#[test]
fn a_failure_is_news_once_and_on_record_until_it_is_over() {
    let sandbox = one_version();
    let trouble = || saving_trouble(&sandbox.at("a.jcf"), &sandbox.context);
    let is_failure = |news: &SaverNews| matches!(news, SaverNews::Failed { .. });
    sandbox.rename("p", "away/unplugged");
    let first = Running::start(&sandbox).wait_for(is_failure);
    assert!(matches!(first.news, SaverNews::Failed { is_repeat: false, .. }) && trouble().is_some());

    let running = Running::start(&sandbox);
    assert!(matches!(running.wait_for(is_failure).news, SaverNews::Failed { is_repeat: true, .. }));
    sandbox.write("away/unplugged/a.txt", "edited elsewhere");
    sandbox.rename("away/unplugged", "p");
    running.wait_for(|news| matches!(news, SaverNews::Recovered));
    assert_eq!(trouble(), None);
    assert_eq!(
        sandbox.versions("a.jcf"),
        [files([("a.txt", "one")]), files([("a.txt", "edited elsewhere")])]
    );
}

#[test]
fn a_save_that_rewrites_most_of_the_folder_is_pointed_out() {
    let names = ["a", "b", "c", "d", "e", "f"];
    let sandbox = Sandbox::with_history("a.jcf", &[&names.map(|name| (name, name))]);
    names[1..].iter().for_each(|name| sandbox.write(&format!("p/{name}"), "scrambled"));
    Running::start(&sandbox).wait_for(|news| matches!(news, SaverNews::Saved { sweeping: true, .. }));
    let keeping = link(&sandbox.at("a.jcf"), &sandbox.context).unwrap().keeping;
    assert_eq!(keeping.before_sweeping.as_ref(), Some(&sandbox.open("a.jcf").versions()[0].id));
}

#[test]
fn nothing_is_saved_while_paused_and_all_is_afterwards() {
    let sandbox = one_version();
    let running = Running::start(&sandbox);
    running.saver.set_paused(true);
    sandbox.write("p/a.txt", "two");
    std::thread::sleep(Duration::from_secs(2));
    assert_eq!(sandbox.versions("a.jcf").len(), 1);
    running.saver.set_paused(false);
    running.wait_until_saved(&sandbox, "a.jcf", &files([("a.txt", "two")]));
}

#[test]
fn an_archive_that_is_renamed_is_followed() {
    let sandbox = one_version();
    sandbox.write("p/a.txt", "two");
    let running = Running::start(&sandbox);
    running.wait_until_saved(&sandbox, "a.jcf", &files([("a.txt", "two")]));
    drop(running);
    let running = Running::start(&sandbox);
    running.saver.set_paused(true);
    sandbox.rename("a.jcf", "Final.jcf");
    sandbox.write("p/a.txt", "three");
    running.saver.set_paused(false);
    running.saver.refresh();
    running.wait_until_saved(&sandbox, "Final.jcf", &files([("a.txt", "three")]));
}

#[test]
fn work_is_saved_again_when_an_older_copy_takes_the_archives_place() {
    let sandbox = one_version();
    std::fs::copy(sandbox.at("a.jcf"), sandbox.at("older")).unwrap();
    sandbox.write("p/a.txt", "two");
    let running = Running::start(&sandbox);
    running.wait_until_saved(&sandbox, "a.jcf", &files([("a.txt", "two")]));
    sandbox.rename("older", "a.jcf");
    running.wait_until_saved(&sandbox, "a.jcf", &files([("a.txt", "two")]));
}
