//! Tests of reading, checking and classifying colorings and codes.

mod ambiguous;
mod codes;
mod forms;
mod library;
mod mutation;
mod one_token;
mod pitfalls;
mod powers;
mod prints;
mod samples;
mod syndromes;
