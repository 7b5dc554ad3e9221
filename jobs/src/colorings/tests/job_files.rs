//! What a job file of this kind may say.

use super::support::job;
use crate::colorings::Colorings;
use crate::colorings::prime_order::group_class;
use crate::job::Job;
use qcolor_common::case::{Case, Symmetry};
use qcolor_common::group::whole::subgroup_classes_of_whole_group;
use qcolor_common::job_source::JobSource;
use qcolor_common::word::Length;

#[test]
fn symmetric_has_one_case_for_each_class_of_groups_of_prime_order() {
    let job = Job::load("symmetric", None).unwrap();
    let class_of = |case: &Case| match &case.symmetry {
        Symmetry::Generators(generators) => group_class(generators, case.length).unwrap(),
        Symmetry::Orders(_) => panic!("{} names no group", case.name),
    };
    let mut named: Vec<_> =
        job.as_kind::<Colorings>().unwrap().cases.iter().map(class_of).collect();
    let of_order = |order| subgroup_classes_of_whole_group(Length::NINE, order).unwrap();
    let all = [2, 3, 5, 7].into_iter().flat_map(of_order);
    let mut all: Vec<_> = all.map(|class| class.representative.elements().to_vec()).collect();
    named.sort();
    all.sort();
    assert_eq!(named, all);
}

#[test]
fn mistakes_in_cases_with_no_fixed_code_name_their_remedy() {
    let good = "name = 'x'\nlength = 9\n[[case]]\ncolors = 13\ngroup = { orders = [4] }";
    let mistakes = [
        ("length = 9", "length = 11", "from 4 to 10"),
        ("colors = 13", "", "add a line such as"),
        ("colors = 13", "colors = 13\nsizes = '16 + 12x20'", "not both"),
        ("13", "1", "from 2 to the 256"),
        ("13", "-13", "from 2 to the 256"),
        ("13", "9999999999", "from 2 to the 256"),
        ("13", "'13'", "write 13 without them"),
        ("13", "'many'", "give the number of colors"),
        ("colors = 13", "colors = 13\nfixed_code = { size = 0 }", "give 1 or more"),
        ("[4]", "[16]", "Give a divisor"),
        ("[4]", "[1]", "prescribe a group"),
    ];
    for (old, new, remedy) in mistakes {
        let source = JobSource { toml: good.replace(old, new), part: None };
        let error = Job::parse(source).unwrap_err().to_string();
        assert!(error.contains(remedy), "{new}: {error}");
    }
}

#[test]
fn an_extension_that_must_fail_is_refused_but_its_directory_opens() {
    let load = |sizes: &str| {
        let toml =
            format!("length = 9\nextend = true\n[[case]]\n{sizes}\ngroup = {{ orders = [4] }}");
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, job(&toml).source.toml).unwrap();
        Job::load(file.path().to_str().unwrap(), None).map_err(|error| error.to_string())
    };
    let error = load("sizes = '2x8 + 12x20'").unwrap_err();
    assert!(error.contains("184 holes") && error.contains("| extend = true"), "{error}");
    assert!(load("colors = 14").is_err());
    assert!(load("colors = 13").is_ok() && load("sizes = '16 + 12x20'").is_ok());
}
