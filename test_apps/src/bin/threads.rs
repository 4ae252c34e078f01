//! The lit cube and the near sphere, each drawn over and over by a thread with its own context.

use std::sync::Barrier;
use std::thread;

use test_apps::prelude::*;

fn main() {
    variant::only_default();
    let scenes = [
        (layout::corner_view(), shapes::cube()),
        (View::from_distance(layout::NEAR_SPHERE), shapes::sphere(layout::FINE)),
    ];
    let (count, together) = (scenes.len(), &Barrier::new(scenes.len()));
    thread::scope(|scope| {
        for (index, (view, quads)) in scenes.into_iter().enumerate() {
            scope.spawn(move || {
                let window = in_turn(together, index, count, Window::open);
                for _ in 0..10 {
                    window.swap();
                    stage::lit(view);
                    together.wait();
                    draw::quads(&quads);
                }
                // In turn, so that the frames have the same numbers in every run.
                in_turn(together, index, count, || window.present());
            });
        }
    });
}

fn in_turn<T>(together: &Barrier, index: usize, count: usize, act: impl FnOnce() -> T) -> T {
    (0..index).for_each(|_| _ = together.wait());
    let result = act();
    (index..count).for_each(|_| _ = together.wait());
    result
}
