//! Tests of the machine from outside. Every program is run on both engines, which must agree.

mod agreement;
mod generator;
mod inspection;
mod instructions;
mod manual;
mod outside;
mod primitives;
mod processes;
mod support;
