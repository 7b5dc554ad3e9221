mod cases;
mod job_files;
mod outcomes;
mod recoloring;
mod reports;
mod support;
mod withheld;
