//! Ways in from the user. They parse, then call an action.

pub mod api;
pub mod builtin;
pub mod cmdline;
pub mod ex;
pub mod function;
pub mod input;
pub mod insert;
pub mod keys;
pub mod languages;
pub mod normal;
pub mod parser;

/// Hands the rows of all subjects to the two tables, which the subjects themselves use.
pub fn fill_tables() {
    parser::fill(|| ex::rows().chain(function::COMMANDS).chain(languages::COMMANDS).collect());
    builtin::fill(|| {
        let of_api = api::SUBJECTS.iter().flat_map(|subject| subject.functions);
        function::rows().chain(ex::functions()).chain(languages::FUNCTIONS).chain(of_api).collect()
    });
}
