//! Runs the apps under Xvfb, bare and through the shim, and checks the geometry of what they draw.
//! Every frame is kept in `target/tmp/pictures/`, under the name of its test.

mod glslang;
mod harness;

mod array_hazards;
mod backdrop;
mod bad_settings;
mod contexts;
mod conventions;
mod creases;
mod economy;
mod faults;
mod flat_walls;
mod fragment_state;
mod geometry_features;
mod glquake;
mod habits;
mod legacy;
mod levels;
mod lightmaps;
mod line_techniques;
mod linking;
mod live;
mod look_ups;
mod marks;
mod memory;
mod object_names;
mod other_drawing;
mod other_drivers;
mod outlines;
mod paper;
mod picking;
mod pixel_state;
mod probes;
mod processes;
mod queries;
mod raster;
mod reaching_gl;
mod references;
mod shader_notice;
mod state_features;
mod strokes;
mod style_files;
mod submission;
mod tones;
mod unchanged;
