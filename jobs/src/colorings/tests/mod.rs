mod cases;
mod job_files;
mod outcomes;
mod reports;
mod support;
mod withheld;
