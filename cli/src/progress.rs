//! A progress bar on standard error, which appears only on a terminal, and only once the work is slow.

use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(120);

/// The bar is cleared when this is dropped.
pub struct Progress(ProgressBar);

/// The steps of saving one frame, none of which can tell how far it has got.
#[derive(Clone, Copy)]
pub enum Step {
    Reading = 1,
    Drawing,
    Writing,
}

impl Progress {
    pub fn start(message: &str) -> Self {
        let progress = Self(ProgressBar::hidden());
        progress.show(message, None);
        let later = progress.0.downgrade();
        thread::spawn(move || {
            thread::sleep(DELAY);
            if let Some(bar) = later.upgrade().filter(|it| !it.is_finished()) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(TICK);
            }
        });
        progress
    }

    pub fn at_step(step: Step) -> Self {
        let (name, progress) =
            (["reading", "drawing", "writing"][step as usize - 1], Self::start(""));
        let counts = [step as u64, Step::Writing as u64 + 1];
        progress.show_as("{msg} {wide_bar} {elapsed} {spinner}", name, counts);
        progress
    }

    /// `counts` is how much is done and how much there is, if that is known.
    pub fn show(&self, message: &str, counts: Option<[u64; 2]>) {
        match counts {
            Some(counts) => {
                self.show_as("{msg} {wide_bar} {percent}%, {eta} left", message, counts)
            }
            None => self.show_as("{msg} {spinner}", message, [0; 2]),
        }
    }

    fn show_as(&self, template: &str, message: &str, [done, all]: [u64; 2]) {
        if !self.0.is_finished() {
            self.0.set_style(ProgressStyle::with_template(template).expect("a valid template"));
            self.0.update(|state| (state.set_len(all), state.set_pos(done)).0);
            self.0.set_message(message.to_owned());
        }
    }

    /// Runs `print` with the bar out of the way.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }

    pub fn hide(&self) {
        self.0.finish_and_clear();
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.hide();
    }
}
