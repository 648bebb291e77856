//! Tests of the machine from outside. Every program is run on both engines and as native code,
//! which must all agree.

mod agreement;
mod generator;
mod inspection;
mod instructions;
mod manual;
mod native;
mod outside;
mod primitives;
mod processes;
mod support;
