//! Tests of reading, checking and classifying colorings and codes.

mod ambiguous;
mod code_forms;
mod codes;
mod forms;
mod generators;
mod library;
mod linear;
mod mutation;
mod one_token;
mod pitfalls;
mod powers;
mod prints;
mod samples;
mod syndromes;
