//! Keeps the paths that arrive while no page is ready for them.

use std::path::PathBuf;
use std::sync::Mutex;

use crate::lock::locked;

#[derive(Default)]
pub struct Inbox(Mutex<State>);

#[derive(Default)]
struct State {
    page_is_ready: bool,
    waiting: Vec<PathBuf>,
}

impl Inbox {
    /// Hands over what came before the page could listen; from now on paths go to it as events.
    pub fn take_waiting(&self) -> Vec<PathBuf> {
        let mut state = locked(&self.0);
        state.page_is_ready = true;
        std::mem::take(&mut state.waiting)
    }

    /// Gives the paths back if the page is ready for them, and otherwise keeps them.
    pub fn pass_or_keep(&self, paths: Vec<PathBuf>) -> Option<Vec<PathBuf>> {
        let mut state = locked(&self.0);
        if state.page_is_ready {
            return Some(paths);
        }
        state.waiting.extend(paths);
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_wait_until_the_page_is_ready() {
        let inbox = Inbox::default();
        assert_eq!(inbox.pass_or_keep(vec!["early".into()]), None);
        assert_eq!(inbox.take_waiting(), [PathBuf::from("early")]);
        assert_eq!(inbox.pass_or_keep(vec!["late".into()]), Some(vec!["late".into()]));
        assert!(inbox.take_waiting().is_empty());
    }
}
