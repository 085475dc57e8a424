use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::place::Place;

/// A running `sheaf watch`, which does not outlive a failed test.
struct Watching(Child);

impl Watching {
    fn start(place: &Place, arguments: &str) -> Self {
        Self(place.sheaf(arguments).stdout(Stdio::piped()).spawn().unwrap())
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn wait_for_text(place: &Place, text: &str) {
    let start = Instant::now();
    while place.sheaf("cat a.jcf a.txt").output().unwrap().stdout != text.as_bytes() {
        assert!(start.elapsed() < Duration::from_secs(90), "{text} was not saved");
        std::thread::sleep(Duration::from_millis(200));
    }
}

#[test]
fn two_watches_catch_up_and_go_on_without_doubling_a_version() {
    let place = Place::with_history();
    place.write("p/a.txt", "three");
    let _both = [(); 2].map(|()| Watching::start(&place, "watch a.jcf --quiet-for 0.3"));
    wait_for_text(&place, "three");
    place.write("next", "four");
    std::fs::rename(place.at("next"), place.at("p/a.txt")).unwrap();
    wait_for_text(&place, "four");

    let log = place.json("log a.jcf");
    let marks: Vec<_> = log.as_array().unwrap().iter().map(|version| &version["automatic"]).collect();
    assert_eq!(marks, [true, true, false, false]);
}

#[test]
fn json_is_one_event_a_line() {
    let place = Place::with_history();
    place.write("p/a.txt", "three");
    let mut watching = Watching::start(&place, "watch a.jcf --json");
    wait_for_text(&place, "three");
    let lines = BufReader::new(watching.0.stdout.take().unwrap()).lines().take(2);
    let events: Vec<Value> = lines.map(|line| serde_json::from_str(&line.unwrap()).unwrap()).collect();
    assert_eq!([&events[0]["event"], &events[1]["event"]], ["watching", "saved"]);
    assert_eq!(events[1]["version"]["number"], 3);
}

/// Windows has no signal to send, and keeps all links in one place, whatever HOME says.
#[cfg(unix)]
#[test]
fn without_archives_it_takes_those_that_save_automatically_and_ends_on_ctrl_c() {
    let place = Place::with_history();
    assert!(place.run("watch", 1).err.contains("--automatic"));
    assert_eq!(place.json("link a.jcf --automatic true")["keeping"]["automatic"], true);
    place.write("p/a.txt", "three");
    let mut watching = Watching::start(&place, "watch");
    let mut out = BufReader::new(watching.0.stdout.take().unwrap());
    out.read_line(&mut String::new()).unwrap();
    wait_for_text(&place, "three");
    place.program("sh", "-c").arg(format!("kill -INT {}", watching.0.id())).status().unwrap();
    assert_eq!(watching.0.wait().unwrap().code(), Some(0));
}

#[test]
fn what_cannot_be_watched_is_refused_at_once() {
    let place = Place::with_history();
    place.run("create p -o a.ultra", 0);
    assert!(place.run("watch a.ultra", 1).err.contains("JCF"));
    place.run("watch a.jcf --quiet-for soon", 2);
    place.run("link a.jcf --delete", 0);
    assert!(place.run("watch a.jcf", 1).err.contains("no linked folder"));
}

#[test]
fn deleted_files_are_listed_with_the_last_version_that_has_them() {
    let place = Place::with_history();
    std::fs::remove_file(place.at("p/a.txt")).unwrap();
    place.write("p/b.txt", "something else");
    place.run("commit a.jcf", 0);
    let deleted = place.json("ls a.jcf --deleted");
    assert_eq!(deleted.as_array().unwrap().len(), 1);
    assert_eq!((&deleted[0]["path"], &deleted[0]["number"]), (&"a.txt".into(), &2.into()));
}
