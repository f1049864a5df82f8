# Numbers and dates as the command writes and reads them.

# R's own parser can miss the nearest double by one bit, and jsonlite's does not.
parse_numbers <- function(texts) {
  texts[is.na(texts)] <- "null"
  as.numeric(jsonlite::parse_json(paste0("[", paste(texts, collapse = ","), "]"), simplifyVector = TRUE))
}

# As few digits as give the very same number back.
number_text <- function(x) {
  x <- as.numeric(x)
  texts <- sprintf("%.15g", x)
  rough <- which(is.finite(x))
  for (format in c("%.16g", "%.17g")) {
    rough <- rough[parse_numbers(texts[rough]) != x[rough]]
    texts[rough] <- sprintf(format, x[rough])
  }
  replace(texts, is.na(x), "NA")
}

is_dates <- function(x) inherits(x, c("Date", "POSIXt", "yearmon", "yearqtr"))

month_text <- function(years) {
  months <- round(as.numeric(years) * 12)
  sprintf("%04d-%02d-01", months %/% 12, months %% 12 + 1)
}

all_midnight <- function(x) all(format(x, "%H%M%S") == "000000" & as.numeric(as.POSIXct(x)) %% 1 == 0, na.rm = TRUE)

zone_of <- function(x) c(attr(x, "tzone"), "")[1]

date_text <- function(x) {
  if (inherits(x, c("yearmon", "yearqtr"))) {
    return(month_text(unclass(x)))
  }
  if (inherits(x, "Date") || all_midnight(x)) {
    return(format(x, "%Y-%m-%d"))
  }
  x <- as.POSIXct(x)
  # %OS3 cuts digits off, where it should round.
  fractions <- any(as.numeric(x) %% 1 != 0, na.rm = TRUE)
  stamps <- if (fractions) format(x + 5e-4, "%Y-%m-%dT%H:%M:%OS3%z") else format(x, "%Y-%m-%dT%H:%M:%S%z")
  sub("([0-9]{2})$", ":\\1", stamps)
}

value_text <- function(x) {
  if (is_dates(x)) date_text(x) else if (is.numeric(x)) number_text(x) else enc2utf8(as.character(x))
}

# Days become Dates. Times, which the command gives in UTC, go into the data's own zone.
parse_dates <- function(texts, zone) {
  if (!any(grepl(":", texts, fixed = TRUE))) {
    return(as.Date(texts))
  }
  times <- as.POSIXct(sub("T", " ", texts, fixed = TRUE), tz = "UTC")
  attr(times, "tzone") <- zone
  times
}
