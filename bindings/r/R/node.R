# Finds Node, and runs the bundled programs in it.

min_node <- "20.19"
bad_input <- 2
checked <- new.env()

# `class` is critval_input_error or critval_node_error, where the fault is of that kind.
fail <- function(..., class = NULL, result = NULL) {
  stop(errorCondition(paste0(...), result = result, class = c(class, "critval_error")))
}

refuse <- function(...) fail(..., class = "critval_input_error")

node_fault <- function(node) {
  if (!nzchar(node)) {
    return("none is on the PATH")
  }
  printed <- tryCatch(processx::run(node, "--version")$stdout, error = function(error) "")
  version <- regmatches(printed, regexpr("[0-9]+\\.[0-9]+", printed))
  if (length(version) == 0) {
    return(paste(node, "does not run"))
  }
  if (numeric_version(version) < min_node) paste(node, "is version", version)
}

find_node <- function() {
  node <- Sys.getenv("CRITVAL_NODE")
  if (!nzchar(node)) node <- unname(Sys.which("node"))
  fault <- if (!identical(node, checked$node)) node_fault(node)
  if (!is.null(fault)) {
    fail(
      "critval needs Node.js ", min_node, " or later, and ", fault,
      ". Install it from https://nodejs.org, or set CRITVAL_NODE to it.",
      class = "critval_node_error"
    )
  }
  checked$node <- node
  node
}

read_text <- function(path) {
  text <- rawToChar(readBin(path, "raw", file.size(path)))
  Encoding(text) <- "UTF-8"
  text
}

write_text <- function(text, path) writeBin(charToRaw(enc2utf8(text)), path)

# An interrupt lets the command clear its browser and its temporary files away.
stop_child <- function(child) {
  if (child$is_alive()) {
    child$interrupt()
    child$wait(10000)
    child$kill()
  }
}

# Runs a program with `given` on its standard input. Notes and progress become messages as they come.
run_program <- function(program, arguments, given = "") {
  script <- system.file("bundle", "dist", "node", paste0(program, ".js"), package = "critval")
  if (!nzchar(script)) fail("this package was built without its command: run scripts/bindings.mjs, and build it again")
  streams <- tempfile(c("input", "output"))
  on.exit(unlink(streams))
  write_text(given, streams[1])
  # Node reads its arguments as UTF-8 in any locale. Unmarked, they reach it unchanged.
  if (.Platform$OS.type == "unix") Encoding(arguments) <- "unknown"
  child <- processx::process$new(
    find_node(), c(script, arguments),
    stdin = streams[1], stdout = streams[2], stderr = "|", encoding = "UTF-8"
  )
  on.exit(stop_child(child), add = TRUE, after = FALSE)
  said <- character()
  while (child$is_incomplete_error()) {
    child$poll_io(200)
    lines <- child$read_error_lines()
    for (line in lines[!grepl("^(warning: |critval: |note: wrote )", lines)]) message(line)
    said <- c(said, lines)
  }
  child$wait()
  after <- function(prefix) substring(said[startsWith(said, prefix)], nchar(prefix) + 1)
  list(
    status = child$get_exit_status(), output = read_text(streams[2]),
    warnings = after("warning: "), message = after("critval: ")
  )
}

# Raises the run's warnings, and its error, as R's own.
raise <- function(outcome, result = NULL) {
  for (text in outcome$warnings) warning(warningCondition(text, class = "critval_warning"))
  if (outcome$status != 0) {
    text <- c(outcome$message, paste("the command ended with status", outcome$status))[1]
    fail(text, class = if (outcome$status == bad_input) "critval_input_error", result = result)
  }
}
