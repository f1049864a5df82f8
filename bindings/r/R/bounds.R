# Spells the dates given as at, from and to so that they mean the same rows as in R.

bounds <- c("at", "from", "to")

# A year such as 2015.583 is August, though it falls just short.
month_rounding <- 0.01

# The first day of the period for `from`, and otherwise its last.
period_edge <- function(name, years, months) {
  start <- floor(years * 12 + month_rounding)
  if (name == "from") as.Date(month_text(start / 12)) else as.Date(month_text((start + months) / 12)) - 1
}

# Without its milliseconds, a bound would take in all of its second. %OS3 cuts digits off, where it should round.
moment_text <- function(x, zone) {
  sub("([0-9]{2})$", ":\\1", format(as.POSIXct(x) + 5e-4, "%Y-%m-%dT%H:%M:%OS3%z", tz = zone))
}

day_edge <- function(name, day, zone) {
  clock <- if (name == "from") "00:00:00" else "23:59:59"
  moment_text(as.POSIXct(paste(format(day), clock), tz = zone) + if (name == "from") 0 else 0.999, zone)
}

as_day <- function(name, value, clock) {
  if (inherits(value, c("yearmon", "yearqtr"))) {
    period_edge(name, unclass(value), if (inherits(value, "yearqtr")) 3 else 1)
  } else if (clock == "years" && is_years(value) && isTRUE(value %% 1 != 0)) {
    period_edge(name, value, 1)
  } else {
    value
  }
}

# `clock` is what the data count: "years", "days", "times", or "unknown", as for a file.
bound_for <- function(name, value, clock, zone) {
  if (length(value) != 1 || is.na(value)) {
    return(value)
  }
  value <- as_day(name, value, clock)
  if (inherits(value, "Date") && clock == "times") {
    return(day_edge(name, value, zone))
  }
  if (!inherits(value, "POSIXt") || clock %in% c("years", "days") && all_midnight(value)) {
    return(value)
  }
  moment_text(value, if (is.null(zone)) zone_of(value) else zone)
}
