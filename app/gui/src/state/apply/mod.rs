//! How the state answers actions and events, one file for each concern. `dispatch` leads to them all.

mod asking;
mod dispatch;
mod editing;
mod experimenting;
mod explaining;
mod inspecting;
mod keeping;
mod opening;
mod plugging;
mod previewing;
mod programming;
mod recalling;
mod saving;
mod setting;
mod solving;
mod tuning;
