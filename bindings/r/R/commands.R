# What is kept of each run beside its JSON, so that nothing is computed twice.
output_flags <- c(txt = "--out", csv = "--out", svg = "--plot")

# One run of the command. Objects become its files, and the first of them its standard input.
new_job <- function(options) {
  list2env(list(options = options, input = NULL, clock = "unknown", folder = tempfile("critval"), files = list()))
}

add_file <- function(job, name, text) {
  if (is.null(job$input)) {
    job$input <- text
    return("-")
  }
  job$files[[name]] <- text
  file.path(job$folder, name)
}

# `typed` is the caller's expression for the data. A variable lends them its name.
add_data <- function(job, data, typed) {
  if (is.null(data)) {
    return(NULL)
  }
  if (is.character(data) && is.null(dim(data))) {
    return(path.expand(data))
  }
  sheet <- sheet_of(data, if (is.name(typed)) as.character(typed) else "x")
  given <- gsub(".", "_", names(Filter(Negate(is.null), job$options)), fixed = TRUE)
  job$options <- c(job$options, sheet$reading[setdiff(names(sheet$reading), given)])
  list2env(sheet[c("clock", "zone", "step")], job)
  add_file(job, "data.csv", sheet$csv)
}

# Only cir takes a time step, and a table holds its own.
add_step <- function(job, model, table) {
  if (identical(model, "cir") && is.null(table) && is.null(job$options[["dt"]])) job$options$dt <- job$step
}

options_of <- function(job) {
  options <- job$options
  for (at in which(names(options) %in% bounds)) {
    options[at] <- list(bound_for(names(options)[at], options[[at]], job$clock, job$zone))
  }
  options
}

add_table <- function(job, table) {
  if (inherits(table, "critval_result")) {
    add_file(job, "table.json", output_of(table, "json"))
  } else if (is.character(table) && length(table) == 1) {
    path.expand(table)
  } else if (!is.null(table)) {
    refuse("table must be a result of calibrate() or a path, not a ", class(table)[1])
  }
}

# Weights by name or by date go in a file, where a name may hold any character.
add_weights <- function(job, weights) {
  if (is.null(dim(weights)) && !is.null(names(weights))) {
    weights <- data.frame(asset = names(weights), weight = unlist(weights, use.names = FALSE))
  }
  is_table <- is.data.frame(weights) || inherits(weights, c("zoo", "ts"))
  if (is_table) add_file(job, "weights.csv", sheet_of(weights)$csv) else weights
}

model_word <- function(model) {
  if (!is.character(model) || length(model) != 1) {
    refuse('model must be "linear", "cir", "volatility", "tvica" or the path of a module')
  }
  path.expand(model)
}

run_job <- function(job, words, files = list()) {
  # These add to the job, so they come first.
  words <- c(words, flags_of(files))
  dir.create(job$folder)
  on.exit(unlink(job$folder, recursive = TRUE))
  for (name in names(job$files)) write_text(job$files[[name]], file.path(job$folder, name))
  targets <- stats::setNames(file.path(job$folder, paste0("result.", names(output_flags))), names(output_flags))
  arguments <- c(words, flags_of(options_of(job)), "--json", paste0(output_flags, "=", targets))
  outcome <- run_program("cli", arguments, c(job$input, "")[1])
  result <- if (outcome$status %in% 0:2 && startsWith(outcome$output, "{")) {
    new_result(c(list(json = outcome$output), lapply(targets[file.exists(targets)], read_text)), c(job$zone, "UTC")[1])
  }
  # A table that fails is an answer, and its figures say why.
  if (words[1] == "verify" && isFALSE(result$passed)) {
    outcome$warnings <- c(outcome$warnings, outcome$message)
    outcome$status <- 0
  }
  raise(outcome, result)
  result
}

detect <- function(model, data, ..., table = NULL) {
  job <- new_job(list(...))
  files <- add_data(job, data, substitute(data))
  add_step(job, model, table)
  run_job(job, c("detect", model_word(model), files), list(table = add_table(job, table)))
}

calibrate <- function(model, ..., fit = NULL, table = NULL) {
  job <- new_job(list(...))
  files <- list(fit = add_data(job, fit, substitute(fit)), table = add_table(job, table))
  add_step(job, model, table)
  run_job(job, c("calibrate", model_word(model)), files)
}

verify <- function(table, ..., data = NULL) {
  job <- new_job(list(...))
  files <- list(data = add_data(job, data, substitute(data)))
  run_job(job, c("verify", add_table(job, table)), files)
}

forecast <- function(data, ..., table = NULL) {
  job <- new_job(list(...))
  files <- add_data(job, data, substitute(data))
  add_step(job, c(job$options[["model"]], "cir")[1], table)
  run_job(job, c("forecast", files), list(table = add_table(job, table)))
}

risk <- function(data, ..., weights = NULL) {
  job <- new_job(list(...))
  run_job(job, c("risk", add_data(job, data, substitute(data))), list(weights = add_weights(job, weights)))
}

sample_data <- function(name) {
  outcome <- run_program("cli", c("sample", name, "--quiet"))
  raise(outcome)
  frame_of(outcome$output, "UTC")
}
